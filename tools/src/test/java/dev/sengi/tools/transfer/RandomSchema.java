package dev.sengi.tools.transfer;

import dev.sengi.expression.Expressions;
import dev.sengi.json.JsonPrinter;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Interval;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.UntypedText;
import dev.sengi.type.Names;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TidType;
import dev.sengi.type.TypeCategory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;

/** Fills a database with tables whose names, values and expressions are as awkward as they may be. */
final class RandomSchema {
    private static final List<String> FRAGMENTS = List.of(
            "a", "Z", " ", "'", "\"", "\\", "\n", "\r", "\r\n", "\t", ";", ",", "|", "--", "/*", "$$", ":x", "?", "é",
            "東", "😀", "\uFEFF", "\uFFFD", "\u2028", "\u001A", "\n\\q\n", "\n\\.\n", "\\x", "null", "1", "#");
    private static final List<Double> DOUBLES = List.of(
            Double.NaN,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            -0.0,
            Double.MIN_VALUE,
            Double.MAX_VALUE,
            1.234);
    private static final List<LocalDateTime> TIMES = List.of(
            LocalDateTime.of(-4712, 1, 1, 0, 0),
            LocalDateTime.of(0, 12, 31, 23, 59, 59, 999_999_000),
            LocalDateTime.of(7, 3, 4, 0, 0),
            LocalDateTime.of(1582, 10, 10, 12, 0),
            LocalDateTime.of(2026, 3, 29, 2, 30),
            LocalDateTime.of(294_276, 12, 31, 23, 59, 59, 999_999_000));
    private static final Expression ID = Expression.column("id");

    private final Random random;

    private RandomSchema(long seed) {
        random = new Random(seed);
    }

    /** Returns the tables. The first column of each is a unique {@code id}. */
    static List<TableDefinition> fill(Path database, long seed) {
        RandomSchema schema = new RandomSchema(seed);
        List<TableDefinition> tables = new ArrayList<>();
        try (Store store = Databases.openForWriting(database);
                Session session = store.openSession();
                SqlSession sql = new SqlSession(store)) {
            for (String name : List.of("pg_class", "order", "t" + schema.text(4), "u" + schema.text(4))) {
                TableDefinition table = schema.table(name);
                session.begin(Isolation.READ_COMMITTED, false);
                session.schema().createTable(table, false);
                session.commit();
                schema.addRowsAndKeys(table, tables, sql);
                tables.add(table);
            }
        }
        return tables;
    }

    private TableDefinition table(String name) {
        List<Column> columns = new ArrayList<>(List.of(Column.of("id", DataType.INTEGER)));
        for (int i = random.nextInt(10); i >= 0; i--) {
            Kind kind = pick(List.copyOf(EnumSet.complementOf(EnumSet.of(
                    Kind.RECORD,
                    Kind.VOID,
                    Kind.ENUM,
                    Kind.REGCLASS,
                    Kind.REGTYPE,
                    Kind.REGNAMESPACE,
                    Kind.REGPROC,
                    Kind.REGPROCEDURE,
                    Kind.REGROLE,
                    Kind.INT2VECTOR,
                    Kind.OIDVECTOR))));
            Column column = Column.of(
                    text(2) + "c" + i + "_" + text(2),
                    kind == Kind.ARRAY ? DataType.arrayOf(DataType.TEXT) : DataType.of(kind));
            columns.add(random.nextBoolean() ? column : column.withDefault(Expression.value(value(kind, 5))));
        }
        Expression number = Expression.value(pick(List.<Object>of(-1, (short) 1, 1L)));
        int shape = random.nextInt(12);
        boolean mixed = random.nextBoolean();
        for (int depth = 1; depth < Expressions.MAX_DEPTH; depth++)
            number = wrap(number, mixed ? random.nextInt(12) : shape);
        return new TableDefinition(name, columns, List.of(Check.that(number.isNotNull())), List.of());
    }

    /** One level deeper, with a value that stays small. */
    private Expression wrap(Expression inner, int shape) {
        return switch (shape) {
            case 0 -> Expression.call("+", inner, ID);
            case 1 -> Expression.call("-", ID, inner);
            case 2 -> Expression.call("*", -1, inner);
            case 3 -> Expression.call("/", inner, 2);
            case 4 -> Expression.call("%", inner, 7);
            case 5 -> Expression.call("coalesce", ID, inner);
            case 6 -> Expression.call("abs", inner);
            case 7 -> new Expression.Cast(inner, DataType.BIGINT);
            case 8 -> Expression.call("case", true, inner, 0);
            case 9 -> Expression.call("case of", ID, 1, 2, inner);
            case 10 -> Expression.call("greatest", inner, -5);
            default -> Expression.call("-", inner, -1);
        };
    }

    private void addRowsAndKeys(TableDefinition table, List<TableDefinition> earlier, SqlSession sql) {
        String name = Names.quote(table.name());
        String marks = table.columns().stream().map(column -> "?").collect(Collectors.joining(", "));
        for (int id = 0; id < 12; id++) {
            Object[] row = new Object[table.columns().size()];
            row[0] = id;
            for (int i = 1; i < row.length; i++) {
                int size = random.nextInt(15) == 0 ? 300_000 : 8;
                row[i] = random.nextInt(8) == 0
                        ? null
                        : value(table.columns().get(i).type().kind(), size);
                if (row[i] instanceof String text
                        && SqlTypes.of(table.columns().get(i).type()).category() != TypeCategory.STRING)
                    row[i] = new UntypedText(text);
            }
            sql.prepare("insert into " + name + " values (" + marks + ")")
                    .execute(row)
                    .close();
        }
        sql.execute("alter table " + name + " add primary key (id)").close();
        sql.execute("create index on " + name + " ((id::text || '" + text(5).replace("'", "''")
                        + "') desc) where id not in (-1, 3)")
                .close();
        if (!earlier.isEmpty())
            sql.execute("alter table " + name + " add foreign key (id) references "
                            + Names.quote(pick(earlier).name()))
                    .close();
    }

    private Object value(Kind kind, int size) {
        return switch (kind) {
            case BOOLEAN -> random.nextBoolean();
            case SMALLINT -> pick(List.of(Short.MIN_VALUE, Short.MAX_VALUE, (short) random.nextInt()));
            case INTEGER -> pick(List.of(Integer.MIN_VALUE, Integer.MAX_VALUE, random.nextInt()));
            case BIGINT -> pick(List.of(Long.MIN_VALUE, Long.MAX_VALUE, random.nextLong()));
            case REAL ->
                pick(List.of(
                        Float.MIN_VALUE,
                        Float.MAX_VALUE,
                        pick(DOUBLES).floatValue(),
                        Float.intBitsToFloat(random.nextInt())));
            case DOUBLE -> pick(List.of(pick(DOUBLES), Double.longBitsToDouble(random.nextLong())));
            case NUMERIC ->
                new BigDecimal(
                        new BigInteger(pick(List.of(1, 12, 64, 9000)), random).subtract(BigInteger.TEN),
                        pick(List.of(0, 3, 16_383)));
            case BPCHAR, CITEXT, TEXT, VARCHAR -> text(size);
            case BYTEA -> bytes(size);
            case JSON, JSONB -> JsonPrinter.quote(text(size), new StringBuilder("{\"k\" :\n[1.50, ")) + "]}";
            case JSONPATH -> "$." + JsonPrinter.quote(text(3), new StringBuilder());
            case RECORD, VOID, REGCLASS, REGTYPE, REGNAMESPACE, REGPROC, REGPROCEDURE, REGROLE, INT2VECTOR, OIDVECTOR ->
                throw new IllegalArgumentException("No column is of the kind " + kind);
            case NAME -> text(3);
            case BYTE_CHAR -> "r";
            case ARRAY -> Arrays.asList(text(size), null, text(2));
            case TID -> TidType.ofRowId(random.nextLong() >>> 17);
            case ENUM -> throw new IllegalArgumentException("An enum has no values apart from its type.");
            case XID, OID -> Long.valueOf(random.nextInt(3, Integer.MAX_VALUE));
            case UUID -> new UUID(random.nextLong(), random.nextLong());
            case INET -> "10.0." + random.nextInt(256) + "." + random.nextInt(256);
            case CIDR -> "2001:db8:" + Integer.toHexString(1 + random.nextInt(0xFFFF)) + "::/48";
            case DATE -> pick(List.of(pick(TIMES).toLocalDate(), LocalDate.of(5_874_897, 12, 31)));
            case TIMESTAMP -> pick(TIMES);
            case TIME -> LocalTime.ofNanoOfDay(random.nextLong(86_400_000_000L) * 1000);
            case INTERVAL ->
                new Interval(random.nextInt(-500, 500), random.nextInt(-500, 500), random.nextLong() >> 20);
            case TIMESTAMPTZ -> pick(TIMES).toInstant(ZoneOffset.UTC);
        };
    }

    private byte[] bytes(int most) {
        byte[] bytes = new byte[random.nextInt(most + 1)];
        random.nextBytes(bytes);
        return bytes;
    }

    private String text(int mostFragments) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(mostFragments + 1); i > 0; i--) text.append(pick(FRAGMENTS));
        return text.toString();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
