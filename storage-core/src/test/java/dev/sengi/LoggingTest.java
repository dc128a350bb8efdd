package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.IndexDefinition;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Listens through java.util.logging, which stands behind {@link System.Logger} unless an application has another. */
class LoggingTest extends DatabaseCase {
    private final Logger logger = Logger.getLogger("dev.sengi");
    private final List<LogRecord> records = new CopyOnWriteArrayList<>();

    @BeforeEach
    void listen() {
        logger.setLevel(Level.ALL);
        logger.setFilter(record -> {
            records.add(record);
            return false;
        });
    }

    @AfterEach
    void stopListening() {
        logger.setLevel(null);
        logger.setFilter(null);
    }

    @Test
    void notableWorkIsLoggedAtDebugWithItsSubjectAndTime(@TempDir Path directory) {
        items("a");
        crash();
        db.createIndexConcurrently("items", IndexDefinition.on("count"));
        db.vacuum("items");
        db.vacuumFull("items");
        db.checkpoint();
        db.backup(directory);

        List<String> lines = records.stream()
                .filter(record -> record.getLevel().equals(Level.FINE))
                .map(new SimpleFormatter()::formatMessage)
                .toList();
        for (String work : List.of(
                "recovery of .+",
                "index build of items_count.*",
                "vacuum of items",
                "vacuum full of items",
                "checkpoint of .+",
                "backup of .+")) {
            assertThat(lines).as(work).anyMatch(line -> line.matches(work + " took .+ ms"));
        }
    }
}
