package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.Engine;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A place for a database, which is verified after each test. */
abstract class TransferTest {
    @TempDir
    Path directory;

    Path db;

    @BeforeEach
    void nameTheDatabase() {
        db = directory.resolve("db");
    }

    @AfterEach
    void verifyTheDatabase() {
        if (!Files.exists(db)) return;
        try (Store store = Databases.openForReading(db)) {
            List<Finding> findings = new ArrayList<>();
            store.verify(findings::add);
            assertThat(findings).isEmpty();
        }
    }

    static void sql(Path database, String script) {
        try (Store store = Engine.open(database, StoreOptions.DEFAULTS);
                SqlSession session = new SqlSession(store)) {
            session.execute(script).close();
        }
    }

    static String resource(String name) throws IOException {
        try (InputStream in = TransferTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    Cli.Result importText(String table, String csv, String... options) {
        return Cli.runWithInput(
                csv,
                Stream.concat(Stream.of("import", db, table, "-"), Stream.of(options))
                        .toArray());
    }

    String export(String table) {
        return Cli.run("export", db, table).succeeded();
    }

    /** Each file's name and checksum. */
    static Map<String, Long> contents(Path database) throws IOException {
        Map<String, Long> sums = new TreeMap<>();
        try (Stream<Path> files = Files.list(database)) {
            for (Path file : files.toList()) {
                CRC32C sum = new CRC32C();
                sum.update(Files.readAllBytes(file));
                sums.put(file.getFileName().toString(), sum.getValue());
            }
        }
        return sums;
    }
}
