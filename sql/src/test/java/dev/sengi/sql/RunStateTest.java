package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.spi.Cursor;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.RowSource;
import dev.sengi.sql.spill.Spillable;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A plan keeps nothing of a run that has ended. */
class RunStateTest extends SqlFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "select max(v) from (values (?::bytea)) t (v0), (select 1 v) u group by v0",
                "select distinct ?::bytea from generate_series(1, 3000) g",
                "select (select ?::bytea) from generate_series(1, 3000) g order by g desc",
                "select * from generate_series(1, 3000) g where 'a' not in (select ?::bytea)",
                "select b.g from generate_series(1, 3000) g join (select ?::bytea, 1 g limit 1) b on b.g <= g.g"
            })
    void aRunThatIsReadOrAbandonedLeavesNoValue(String sql) {
        Prepared statement = session.prepare(sql);
        for (boolean read : new boolean[] {true, false}) {
            byte[] value = {1, 2, 3};
            WeakReference<byte[]> given = new WeakReference<>(value);
            try (Result result = statement.execute((Object) value)) {
                if (read) assertThat(rows(result)).isNotEmpty();
            }
            value = null;
            assertCollected(given);
        }
    }

    @Test
    void aRunThatFailsLeavesNoValue() {
        Prepared statement =
                session.prepare("select (select ?::bytea), 1 / (g - 9) from generate_series(1, 9) g order by 1");
        List<Object> values = new ArrayList<>(List.of(new byte[1]));
        WeakReference<Object> given = new WeakReference<>(values.get(0));
        assertFails(SqlState.DIVISION_BY_ZERO, () -> statement.execute(values.toArray()));
        values.clear();
        assertCollected(given);
        assertThat(statement.parameterCount()).isOne();
    }

    private static void assertCollected(WeakReference<?> value) {
        for (int i = 0; i < 5 && value.get() != null; i++) System.gc();
        assertThat(value.get()).isNull();
    }

    @Test
    void noPartOfAPlanHasAFieldThatARunCouldChange() throws IOException, URISyntaxException, ClassNotFoundException {
        List<String> checked = new ArrayList<>();
        try (Stream<Path> files =
                Files.list(Path.of(Node.class.getResource("Node.class").toURI()).getParent())) {
            for (Path file : files.toList()) {
                Class<?> type = Class.forName(Node.class.getPackageName() + "."
                        + file.getFileName().toString().replace(".class", ""));
                boolean planned = Node.class.isAssignableFrom(type)
                        || Scalar.class.isAssignableFrom(type)
                        || type == KeyMaker.class;
                if (!planned || type == Node.class) continue;
                checked.add(type.getSimpleName());
                for (Field field : type.getDeclaredFields()) {
                    assertThat(Modifier.isFinal(field.getModifiers()))
                            .as("%s is final", field)
                            .isTrue();
                    assertThat(Stream.of(
                                    Spillable.class,
                                    RowSource.class,
                                    Cursor.class,
                                    ByteWriter.class,
                                    Map.class,
                                    Set.class,
                                    Deque.class))
                            .as("%s belongs in a RunVariable", field)
                            .noneMatch(state -> state.isAssignableFrom(field.getType()));
                }
            }
        }
        assertThat(checked).contains("Sort", "Single", "Update");
    }
}
