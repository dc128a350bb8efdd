package dev.sengi.tools.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.spi.Store;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/** Every row of a database, and the state of each index, as lines of text. */
final class RecordedContents {
    private static final int MAX_SHOWN_CHARS = 60;
    private static final String OF_USERS =
            "relnamespace not in (select oid from pg_namespace where nspname in ('pg_catalog', 'information_schema'))";

    private RecordedContents() {}

    static List<String> of(Store store) {
        List<String> lines = new ArrayList<>();
        try (SqlSession session = new SqlSession(store)) {
            for (String table : rows(
                    session,
                    "select cast(cast(oid as regclass) as text) from pg_class where relkind = 'r' and " + OF_USERS
                            + " order by 1")) {
                lines.add("# " + table);
                lines.addAll(rows(session, "select * from " + table + " order by 1"));
            }
            lines.add("# indexes: unique, valid, ready");
            lines.addAll(rows(
                    session,
                    "select relname, indisunique, indisvalid, indisready"
                            + " from pg_index join pg_class on oid = indexrelid order by 1"));
        }
        return lines;
    }

    private static List<String> rows(SqlSession session, String query) {
        List<String> lines = new ArrayList<>();
        try (Result result = session.execute(query)) {
            for (Object[] row = result.next(); row != null; row = result.next())
                lines.add(String.join(
                        "|", Arrays.stream(row).map(RecordedContents::shown).toList()));
        }
        return lines;
    }

    private static String shown(Object value) {
        String text = value == null ? "NULL" : Values.toText(value);
        if (text.length() <= MAX_SHOWN_CHARS) return text;
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(UTF_8));
        return "%s... (%d characters, CRC %08x)".formatted(text.substring(0, 12), text.length(), crc.getValue());
    }
}
