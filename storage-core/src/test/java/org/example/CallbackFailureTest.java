package org.example;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outside Sengi's packages, as a user's code is. */
class CallbackFailureTest {
    record Counter(int id, int hits) {}

    @Test
    void whatAChangeThrowsIsNotTakenForAFailureOfTheStorage(@TempDir Path directory) {
        try (Database db = Sengi.open(directory)) {
            Table<Counter> counters =
                    db.createTableIfAbsent("counters", Counter.class, table -> table.primaryKey("id"));
            db.run(tx -> tx.insert(counters, new Counter(1, 0)));

            for (RuntimeException own :
                    List.of(new UncheckedIOException(new IOException("mine")), new ArithmeticException("mine"))) {
                assertThatThrownBy(() -> db.run(tx -> tx.upsert(counters.primaryKey(), new Counter(1, 0), old -> {
                            throw own;
                        })))
                        .isSameAs(own);
            }
        }
    }
}
