package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.TableView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns that a {@code copy} names. */
final class CopyColumns {
    private CopyColumns() {}

    /** Their positions in the table. No names means all columns that are not generated. */
    static int[] positions(TableView table, List<String> names) {
        if (names.isEmpty())
            return IntStream.range(0, table.columns().size())
                    .filter(i -> table.columns().get(i).generation() == null)
                    .toArray();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (table.columnIndex(name) < 0)
                throw new SengiException(
                        SqlState.UNDEFINED_COLUMN,
                        "column \"" + name + "\" of relation \"" + table.name() + "\" does not exist");
            if (table.columns().get(table.columnIndex(name)).generation() != null)
                throw new SengiException(
                        SqlState.INVALID_COLUMN_REFERENCE,
                        "column \"" + name + "\" is a generated column, which cannot be used in COPY");
            if (!seen.add(name))
                throw new SengiException(SqlState.DUPLICATE_COLUMN, "column \"" + name + "\" specified more than once");
        }
        return names.stream().mapToInt(table::columnIndex).toArray();
    }

    static List<String> names(TableView table, int[] positions) {
        return Arrays.stream(positions)
                .mapToObj(i -> table.columns().get(i).name())
                .toList();
    }

    /** The places, among the copied columns, of those that an option names; null names all. */
    static BitSet chosen(@Nullable List<String> wanted, List<String> copied, @Nullable TableView table) {
        BitSet places = new BitSet();
        if (wanted == null) places.set(0, copied.size());
        for (String name : wanted == null ? List.<String>of() : wanted) {
            if (!copied.contains(name)) {
                throw new SengiException(
                        table != null && table.columnIndex(name) >= 0
                                ? SqlState.INVALID_COLUMN_REFERENCE
                                : SqlState.UNDEFINED_COLUMN,
                        "an option names column \"" + name + "\", which is not among those copied");
            }
            places.set(copied.indexOf(name));
        }
        return places;
    }
}
