package dev.sengi.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs Jazzer, which needs a JVM of its own. With {@code -Dsengi.fuzz.seconds=N} it runs that long, from a new seed. */
class FuzzTest {
    private static final int SHORT_RUNS = 300;
    private static final int RANDOM_INPUTS_PER_TARGET = 8;

    /** Where an input that fails is left. */
    private static final Path FINDINGS = Path.of("target", "fuzz");

    private static final List<String> STATEMENTS = List.of(
            "select a.name, sum(b.seat) from a left join b on b.a_id = a.id group by 1 having count(*) > 0 order by 2 limit 3",
            "insert into a (name, n) values (e'x\\n', 1.5e2) on conflict (name) do update set n = excluded.n returning *",
            "select case when n in (1, 2) then 'x' else name::text end, born + 1 from a where name like 'n%' for update",
            "select coalesce(null, -1) / 2, timestamp '2020-02-29 12:00' + interval '1 day', $$q$$ || '\\x00'::bytea /* c */",
            "select distinct id from b where exists (select 1 from a where a.id = b.a_id) and id not in (select 3)",
            "alter table b add column c varchar(5) not null default 'c', add unique nulls not distinct (c, id)",
            "create unique index concurrently \"I\" on b (seat desc nulls last)",
            "begin isolation level repeatable read; set constraints all deferred; truncate a cascade; rollback",
            "explain update b set seat = 1 where id = 2; reindex table a; drop table b");

    /** Inputs that once failed. The first puts an inner page's keys out of order, on which vacuum went in circles. */
    private static final List<String> REGRESSIONS = List.of(
            "02fcebf9fe42b09e3dfd1e7a1c7a4181b3556a626ceb",
            "02e19c7f8b1941893e24dcf595cfe5b0cf2c1382",
            "090100ffffffff00e500ad14147eb0182f4d0a7b5b1d55dd5303003000dadadadadada0021dc0eeb46",
            "1212120073656c6563742063617365207768656e206e20696e2028322c20322920121212120000000000280000121212"
                    + "12121212121200007468656e2027782720656c736520616d6e652b653a74787420656e642c20626f726e202b20312066"
                    + "726f6d206120776865725656565aa930a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9a9"
                    + "a9a9a9a9a9a96d206c6964000000000000006174fd650000");

    @TempDir
    Path corpus;

    @Test
    void noInputGivesAnythingButAnAnswerOrOneOfSengisErrors() throws IOException, InterruptedException {
        writeStartingInputs();
        Files.createDirectories(FINDINGS);
        Integer seconds = Integer.getInteger("sengi.fuzz.seconds");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-XX:+EnableDynamicAgentLoading",
                "-XX:TieredStopAtLevel=" + (seconds == null ? 1 : 4),
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Target.class.getName(),
                "--instrumentation_includes=dev.sengi.**",
                "--instrumentation_excludes=dev.sengi.simdisk.**",
                "--custom_hooks=false", // They look for injections into APIs that Sengi does not use.
                "--trace=" + (seconds == null ? "cov" : "cmp:cov"), // Following comparisons is slow to pay off.
                "--reproducer_path=" + FINDINGS,
                "-artifact_prefix=" + FINDINGS + "/",
                "-max_len=1024",
                "-timeout=60",
                corpus.toString()));
        command.addAll(
                seconds == null ? List.of("-seed=1", "-runs=" + SHORT_RUNS) : List.of("-max_total_time=" + seconds));
        Process jazzer = new ProcessBuilder(command).redirectErrorStream(true).start();
        try {
            String output = new String(jazzer.getInputStream().readAllBytes(), UTF_8);
            Files.writeString(FINDINGS.resolve("jazzer.log"), output);
            String report = output.replaceAll("(?m)^(INFO: |#[0-9]).*\\R", "");
            assertThat(jazzer.waitFor()).as("%s", report).isZero();
            assertThat(report).containsPattern("Done [0-9]+ runs");
        } finally {
            jazzer.destroyForcibly();
        }
    }

    private void writeStartingInputs() throws IOException {
        List<byte[]> inputs = new ArrayList<>();
        Stream.of(STATEMENTS, FuzzSample.READS, FuzzSample.CHANGES, List.of(FuzzSample.SCHEMA))
                .flatMap(List::stream)
                .forEach(sql -> inputs.add(("\0" + sql).getBytes(UTF_8)));
        REGRESSIONS.forEach(hex -> inputs.add(HexFormat.of().parseHex(hex)));
        Random random = new Random(1);
        for (int i = 0; i < RANDOM_INPUTS_PER_TARGET * Target.values().length; i++) {
            byte[] input = new byte[10];
            random.nextBytes(input);
            input[0] = (byte) i;
            inputs.add(input);
        }
        for (int i = 0; i < inputs.size(); i++) {
            Files.write(corpus.resolve("start-" + i), inputs.get(i));
        }
    }
}
