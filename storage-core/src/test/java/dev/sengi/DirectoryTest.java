package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.SengiException;
import dev.sengi.schema.IndexDefinition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What needs real files: opening, the directory's lock, backups and flight recordings. */
class DirectoryTest extends DatabaseCase {
    @TempDir
    Path directory;

    @Test
    void aBackupTakenUnderWritesOpensAndIsConsistent() {
        Table<Item> items = items(names(500));
        AtomicBoolean done = new AtomicBoolean();
        Future<?> writer = start(Executors.callable(() -> {
            for (int i = 0; !done.get(); i++) {
                int from = 1 + i % 499;
                db.run(tx -> {
                    tx.find(items, from).update(item -> item.plus(-1));
                    tx.find(items, 500).update(item -> item.plus(1));
                });
            }
        }));
        try {
            until(() -> writer.isDone() || db.statistics().commits() > 20);
            db.backup(directory);
        } finally {
            done.set(true);
            await(writer);
        }
        assertFails("22023", () -> db.backup(directory));
        db.close();
        db = Sengi.open(directory, Options.DEFAULTS.mustExist());
        assertThat(all(items)).hasSize(500).anyMatch(item -> item.count() > 0);
        assertThat(all(items).stream().mapToInt(Item::count).sum()).isZero();
    }

    @Test
    void aReadOnlyOpeningReadsAndChangesNoByte() throws IOException {
        Table<Item> items = items("a");
        db.backup(directory);
        Map<Path, ByteBuffer> before = contents();
        try (Database copy = Sengi.open(directory, Options.DEFAULTS.readOnly())) {
            assertThat(copy.createTableIfAbsent("items", Item.class, table -> table)
                            .name())
                    .isEqualTo("items");
            copy.run(tx -> {
                assertThat(tx.get(items, 1)).contains(new Item(1, "a", 0));
                assertFails("25006", () -> tx.delete(items, 1));
            });
        }
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aDirectoryInUseMissingOrForeignIsRefused() throws IOException {
        Path data = directory.resolve("data");
        assertFails("3D000", () -> Sengi.open(data, Options.DEFAULTS.mustExist()));
        assertThat(data).doesNotExist();
        Database first = Sengi.open(data);
        assertFails("55006", () -> Sengi.open(data));
        first.close();
        first.close();
        assertFails("08003", first::begin);
        Files.writeString(directory.resolve("notes.txt"), "mine");
        assertFails("3D000", () -> Sengi.open(directory));
        assertFails("22023", () -> Options.DEFAULTS.withPoolBytes(1));
    }

    @Test
    void closingCancelsWaitsAndKeepsCommitsThatDidNotWait() {
        db.close();
        db = Sengi.open(directory, Options.DEFAULTS.withSynchronousCommit(false));
        Table<Item> items = items("a");
        Transaction holder = db.begin();
        holder.delete(items, 1);
        Future<Boolean> waiter = blocked(() -> db.transact(tx -> tx.delete(items, 1)));
        db.close();
        assertThatThrownBy(() -> await(waiter)).isInstanceOf(SengiException.class);
        assertFails("08003", () -> holder.get(items, 1));
        holder.close();
        db = Sengi.open(directory);
        assertThat(all(items)).hasSize(1);
    }

    @Test
    void longWorkShowsInAFlightRecording() throws IOException {
        Path file = directory.resolve("recording.jfr");
        try (Recording recording = new Recording()) {
            recording.enable("dev.sengi.Activity");
            recording.start();
            items("a");
            crash();
            db.createIndexConcurrently("items", IndexDefinition.on("count"));
            db.vacuum();
            db.checkpoint();
            recording.stop();
            recording.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .extracting(event -> event.getString("kind"))
                .contains("recovery", "index build", "vacuum", "checkpoint");
    }

    private Map<Path, ByteBuffer> contents() throws IOException {
        Map<Path, ByteBuffer> contents = new HashMap<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
        }
        return contents;
    }
}
