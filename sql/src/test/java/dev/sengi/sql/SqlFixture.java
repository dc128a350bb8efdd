package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;

/** A session on an empty database, which is checked for damage after each test. */
abstract class SqlFixture {
    final Store store =
            Engine.open(new SimulatedDisk(1), new StoreOptions(true, false, 8 << 20, 1 << 20, 16 << 20, true, false));
    final SqlSession session = new SqlSession(store);

    @AfterEach
    void verifyAndClose() {
        try (store) {
            session.close();
            List<Finding> findings = new ArrayList<>();
            store.verify(findings::add);
            assertThat(findings).isEmpty();
        }
    }

    /** Each row as its values' text, with a space between. */
    static List<String> rows(Result result) {
        List<String> rows = new ArrayList<>();
        for (Object[] row = result.next(); row != null; row = result.next()) {
            rows.add(Arrays.stream(row)
                    .map(value -> value == null ? "null" : Values.toText(value))
                    .collect(Collectors.joining(" ")));
        }
        return rows;
    }

    List<String> rows(String sql, Object... parameters) {
        return rows(session.prepare(sql).execute(parameters));
    }

    static void assertFails(String sqlState, Runnable work) {
        assertThatExceptionOfType(SengiException.class)
                .isThrownBy(work::run)
                .extracting(SengiException::sqlState)
                .isEqualTo(sqlState);
    }
}
