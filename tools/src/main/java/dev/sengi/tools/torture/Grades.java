package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.type.EnumLabels;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The work on an enum and a generated column. A label begins with a number that no rename changes, and each row holds
 * that number beside the label, so the rows can be checked without a model.
 */
final class Grades {
    private static final String SCHEMA = "school";
    private static final String TYPE = SchemaNames.qualify(SCHEMA, "grade");
    private static final String TABLE = SchemaNames.qualify(SCHEMA, "pupils");
    private static final int GRADE = 0;
    private static final int NUMBER = 1;
    private static final int TWICE = 2;
    private static final int MOST_LABELS = 30;
    private static final int MOST_INSERTS = 20;

    private final Session session;
    private final SplittableRandom random;

    Grades(Session session, SplittableRandom random) {
        this.session = session;
        this.random = random;
    }

    static boolean owns(TableView table) {
        return table.schema().equals(SCHEMA);
    }

    /** Fails unless each row has the current label of its number, and the value generated from that number. */
    static void check(Session session) {
        if (session.findTable(TABLE) == null) return;
        TableView table = session.table(TABLE, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        List<String> labels = labels(session);
        try (Command command = session.command()) {
            Cursor rows = command.scan(table, null);
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                String label = (String) requireNonNull(row[GRADE]);
                Integer number = numberOf(label);
                if (!labels.contains(label)
                        || !number.equals(row[NUMBER])
                        || !Integer.valueOf(2 * number).equals(row[TWICE]))
                    throw new TortureFailure("a pupil holds %s, %s and %s, and the labels are %s"
                            .formatted(label, row[NUMBER], row[TWICE], labels));
            }
        }
    }

    /** One transaction, which writes rows before and after it changes the type. */
    void change() {
        try {
            session.begin(Isolation.READ_COMMITTED, false);
            if (session.objects().createSchema(SCHEMA, true)) create();
            List<String> labels = labels(session);
            writeRows(labels);
            String old = anyOf(labels);
            if (random.nextBoolean() && labels.size() < MOST_LABELS) {
                session.objects().addEnumLabel(TYPE, labels.size() + ":", old, random.nextBoolean(), false);
            } else {
                String renamed = numberOf(old) + ":" + Long.toHexString(random.nextLong());
                session.objects().renameEnumLabel(TYPE, old, renamed);
                labels = labels(session);
            }
            writeRows(labels);
            if (random.nextInt(4) != 0) session.commit();
        } finally {
            session.rollback();
        }
    }

    private void create() {
        session.objects().createEnum(TYPE, List.of("0:"));
        List<Column> columns = List.of(
                Column.of("grade", requireNonNull(session.catalog().type(TYPE))),
                Column.of("number", DataType.INTEGER),
                Column.of("twice", DataType.INTEGER).generatedAs(Expression.call("*", Expression.column("number"), 2)));
        session.schema().createTable(new TableDefinition(TABLE, columns, List.of(), List.of()), false);
        session.schema().createIndex(TABLE, IndexDefinition.on("grade", "twice"), false);
    }

    /** Deletes a quarter of the rows, gives another quarter new grades, and adds some. */
    private void writeRows(List<String> labels) {
        TableView table = session.table(TABLE, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
        try (Command command = session.command()) {
            Cursor rows = command.scan(table, null);
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                String label = anyOf(labels);
                switch (random.nextInt(4)) {
                    case 0 -> command.delete(table, rows.rowId(), row, newer -> true);
                    case 1 ->
                        command.update(table, rows.rowId(), row, new int[] {GRADE, NUMBER}, (current, newer) ->
                                new Object[] {label, numberOf(label)});
                    default -> {}
                }
            }
            for (int left = random.nextInt(MOST_INSERTS); left > 0; left--) {
                String label = anyOf(labels);
                command.insert(table, new Object[] {label, numberOf(label), Command.DEFAULT});
            }
            command.finish();
        }
    }

    private String anyOf(List<String> labels) {
        return labels.get(random.nextInt(labels.size()));
    }

    private static List<String> labels(Session session) {
        return requireNonNull(EnumLabels.in(requireNonNull(session.catalog().type(TYPE)))).labels().stream()
                .map(EnumLabels.Label::text)
                .toList();
    }

    private static int numberOf(String label) {
        return Integer.parseInt(label, 0, label.indexOf(':'), 10);
    }
}
