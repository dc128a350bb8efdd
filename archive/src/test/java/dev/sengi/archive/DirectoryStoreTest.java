package dev.sengi.archive;

import static dev.sengi.archive.ArchiveCase.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import java.nio.file.Path;
import java.sql.DriverManager;
import org.junit.jupiter.api.Test;

class DirectoryStoreTest extends ObjectStoreContract {
    @Override
    String place() {
        return temporary.resolve("archive").toString();
    }

    @Test
    void optionsThatCannotBeMetAreRefusedBeforeAnyFileIsMade() {
        Path db = temporary.resolve("db");
        Options archiving = Options.DEFAULTS.withArchive(place());
        refusal("22023", () -> Sengi.open(db, archiving.readOnly()));
        refusal("22023", () -> Sengi.inMemory(archiving));
        refusal("22023", () -> Sengi.open(db, Options.DEFAULTS.withArchiveWait(true)));
        refusal(
                "22023",
                () -> Sengi.open(
                        db, Options.DEFAULTS.withArchive(db.resolve("inside").toString())));
        for (String place : new String[] {
            "s3://key:hunter2@bucket/x",
            "s3://bucket/x?secret=hunter2",
            "s3://bucket?endpoint=http://a:hunter2@127.0.0.1",
            "https://a:hunter2@127.0.0.1/x"
        })
            assertThat(refusal("22023", () -> Sengi.open(db, Options.DEFAULTS.withArchive(place))))
                    .doesNotContain("hunter2");
        assertThatThrownBy(() -> DriverManager.getConnection("jdbc:sengi:" + db + "?archive=a&archive_retention=week"))
                .hasMessageContaining("7d");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aConnectionCannotAskAnOpenDatabaseForAnArchiveThatItLacks() {
        try (Database open = Sengi.open(temporary.resolve("db"))) {
            assertThat(open.statistics().archive()).isEmpty();
            assertThatThrownBy(() -> DriverManager.getConnection(
                            "jdbc:sengi:" + temporary.resolve("db") + "?archive=" + place()))
                    .hasMessageContaining("already open without this archive");
        }
    }
}
