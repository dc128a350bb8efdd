package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.DatabaseCase.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForeignFilesTest {
    @TempDir
    Path directory;

    private void addTable(String name) {
        try (Database db = Sengi.open(directory)) {
            Table<Item> table = db.createTableIfAbsent(name, Item.class, items -> items.primaryKey("id"));
            db.run(tx -> tx.insert(table, new Item(1, name, 0)));
            assertThat(db.verify(problem -> {})).isZero();
        }
    }

    @Test
    void aFreshVolumeCountsAsEmpty() throws IOException {
        Files.createDirectory(directory.resolve("lost+found"));
        Files.writeString(directory.resolve(".gitkeep"), "kept");
        addTable("items");
        assertThat(directory.resolve("lost+found")).isDirectory();
        assertThat(directory.resolve(".gitkeep")).hasContent("kept");
    }

    @Test
    void filesThatAreOnlyNamedLikeOursAreNeitherDeletedNorWritten() throws IOException {
        addTable("first");
        List<String> names = List.of("202403011200.log", "000000000099.log", "9.pages", "10.pages", "4000.pages");
        for (String name : names) Files.writeString(directory.resolve(name), "notes in " + name);
        for (int i = 0; i < 4; i++) addTable("later" + i);
        for (String name : names) assertThat(directory.resolve(name)).hasContent("notes in " + name);
    }
}
