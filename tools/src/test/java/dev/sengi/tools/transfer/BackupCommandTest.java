package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.Engine;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BackupCommandTest extends TransferTest {
    @Test
    void theCopyOpensAndTakesWritesAndTheOriginalIsUntouched() throws IOException {
        sql(db, resource("shop.sql"));
        Map<String, Long> before = contents(db);
        Path copy = directory.resolve("backups/monday");
        assertThat(Cli.run("backup", db, copy).succeeded().strip())
                .isEqualTo("Copied " + db + " to " + copy + " (3 tables), and verified the copy.");
        assertThat(contents(db)).isEqualTo(before);
        sql(copy, "insert into customers (email) values ('cy@example.com')");
        assertThat(Cli.run("export", copy, "customers").succeeded())
                .startsWith(export("customers"))
                .hasLineCount(4);
        assertThat(Cli.run("export", copy, "samples").succeeded()).isEqualTo(export("samples"));
    }

    @Test
    void wrongPathsChangeNothing() throws IOException {
        Path copy = directory.resolve("copy");
        assertThat(Cli.run("backup", db, copy).failed(2)).startsWith("There is no database");
        sql(db, "create table t (a int)");
        Map<String, Long> before = contents(db);
        assertThat(Cli.run("backup", db, db.resolve("inner")).failed(2)).contains("lies within the database");
        assertThat(Cli.run("backup", db, directory).failed(2)).contains("is not empty");
        assertThat(contents(db)).isEqualTo(before);
        assertThat(copy).doesNotExist();
    }

    @Test
    void aDatabaseInUseIsRefused() {
        Path copy = directory.resolve("copy");
        try (Store open = Engine.open(db, StoreOptions.DEFAULTS)) {
            open.checkpoint();
            assertThat(Cli.run("backup", db, copy).failed(1)).contains(db.toString());
        }
        assertThat(copy).doesNotExist();
    }

    @Test
    void damageFailsABackupAnExportAndADump() throws IOException {
        Path damaged = directory.resolve("damaged");
        sql(damaged, "create table t (a text); insert into t values ('needle')");
        for (String name : contents(damaged).keySet()) {
            Path file = damaged.resolve(name);
            String bytes = Files.readString(file, ISO_8859_1);
            if (bytes.length() < 100_000) Files.writeString(file, bytes.replace("needle", "noodle"), ISO_8859_1);
        }
        Cli.Result backup = Cli.run("backup", damaged, directory.resolve("copy"));
        assertThat(backup.status()).isEqualTo(1);
        assertThat(backup.err()).contains("checksum");
        Cli.Result export = Cli.run("export", damaged, "t");
        assertThat(export.failed(1)).contains("checksum");
        assertThat(export.out()).doesNotContain("noodle");
        Cli.Result dump = Cli.run("dump", damaged);
        assertThat(dump.failed(1)).contains("checksum");
        assertThat(dump.out()).doesNotContain("commit;");
    }
}
