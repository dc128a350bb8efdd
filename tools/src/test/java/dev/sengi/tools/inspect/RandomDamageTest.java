package dev.sengi.tools.inspect;

import static dev.sengi.tools.inspect.Specimen.offsetOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.Engine;
import dev.sengi.page.PageHeader;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Whatever lies behind a valid checksum, every command ends properly and leaves every byte as it was. */
class RandomDamageTest {
    private static final long SEED = Long.getLong("sengi.seed", 7);
    private static final int ROUNDS = Integer.getInteger("sengi.rounds", 25);
    private static final List<String> FILES =
            List.of("1.pages", "pets", "pets", "owners", "pets_name_key", "few", "few_pkey");
    private static final String SCRIPT = Specimen.PETS + """
            create table few (k text primary key);
            insert into few select g || repeat('.', 900) from generate_series(1, 30) g;
            """;

    @TempDir
    Path directory;

    @Test
    @Timeout(600)
    void commandsCarryOn() throws IOException {
        Specimen whole = Specimen.of(directory.resolve("whole"), SCRIPT);
        SplittableRandom random = new SplittableRandom(SEED);
        for (int round = 0; round < ROUNDS; round++) {
            Specimen damaged = whole.copyTo(directory.resolve("damaged" + round));
            Path file = damaged.file(FILES.get(random.nextInt(FILES.size())));
            int number = random.nextInt((int) (Files.size(file) / PageHeader.PAGE_BYTES));
            damaged.forge(file.getFileName().toString(), number, page -> scribble(page, random));
            Map<String, ByteBuffer> before = damaged.contents();
            String label = "seed " + SEED + ", round " + round;
            Path database = damaged.directory();
            Path rescued = directory.resolve("rescued" + round);
            for (List<Object> command : List.<List<Object>>of(
                    List.of("info", database),
                    List.of("page", file, number),
                    List.of("page", file, number, "--hex", "--json"),
                    List.of("verify", database),
                    List.of("report", database, "-o", directory.resolve("report.html")),
                    List.of("salvage", database, rescued))) {
                Cli.Result result = Cli.run(command.toArray());
                assertThat(result.err()).as("%s: %s", label, command).isEmpty();
                assertThat(result.out().chars()).as(label).noneMatch(c -> c != '\n' && Text.isControl(c));
            }
            assertThat(damaged.contents()).as(label).isEqualTo(before);
            assertThat(Cli.run("verify", rescued).out()).as(label).contains("no damage found");
        }
    }

    /** Aims at the two ends of a page, where its header and its contents are. */
    private static void scribble(ByteBuffer page, SplittableRandom random) {
        int kind = offsetOf(page, "kind");
        for (int left = 1 + random.nextInt(6); left > 0; left--) {
            int at = random.nextInt(3) == 0
                    ? kind + random.nextInt(48)
                    : PageHeader.PAGE_BYTES - 1 - random.nextInt(400);
            page.put(at, (byte) (random.nextBoolean() ? random.nextInt(4) : random.nextInt()));
        }
    }

    @Test
    void anOpenDatabaseCanBeInspected() throws Exception {
        Path database = Specimen.of(directory.resolve("open"), Specimen.PETS).directory();
        try (Store store = Engine.open(database, StoreOptions.DEFAULTS)) {
            assertThat(Cli.run("info", database).succeeded()).contains("open or crashed");
            Cli.run("verify", database).succeeded();
            Process page = Cli.process(
                            Runtime.version().feature() < 24
                                    ? List.of()
                                    : List.of("--sun-misc-unsafe-memory-access=allow"),
                            "page",
                            database,
                            "pets",
                            0,
                            "--hex")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            assertThat(page.getErrorStream()).isEmpty();
            assertThat(page.waitFor()).isZero();
            assertThat(store.verify(finding -> {})).isZero();
        }
    }
}
