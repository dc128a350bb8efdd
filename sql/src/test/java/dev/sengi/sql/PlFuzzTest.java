package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.ViewSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Damages the bodies in the scenario of PL/pgSQL, and defines and runs what comes of them. Whatever fails must do so with
 * one of Sengi's errors. {@code -Dsengi.seed} and {@code -Dsengi.bodies} give another run.
 */
@Timeout(300)
class PlFuzzTest extends SqlFixture {
    private static final Pattern BODY = Pattern.compile("\\$\\$ ((?:<<|declare|begin).*?) \\$\\$");
    private static final List<String> HEADS = List.of(
            "(n int default 1) returns text",
            "(n int default 1) returns setof t",
            "(out a int, out b text)",
            "() returns void");

    private final long seed = Long.getLong("sengi.seed", 1);
    private final SplittableRandom random = new SplittableRandom(seed);

    @Test
    void noBodyGivesAnythingButAnAnswerOrAnError() throws IOException {
        List<List<String>> bodies = bodies();
        session.execute(
                "create table t (id int, n int, name text); insert into t values (1, 2, 'a'); set statement_timeout = 20");
        int ran = 0;
        for (int left = Integer.getInteger("sengi.bodies", 3000); left > 0; left--) {
            String body = damaged(bodies);
            try {
                session.execute(
                        "begin; create function f" + pick(HEADS) + " language plpgsql as $body$" + body + "$body$");
                ran++;
                rows("select f()");
            } catch (SengiException e) {
                assertThat(e.sqlState()).as("seed %d: %s", seed, body).isNotEqualTo(SqlState.INTERNAL_ERROR);
            } catch (RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + body, e);
            }
            session.rollback();
        }
        assertThat(ran).as("bodies that were well formed").isGreaterThan(50);
    }

    @Test
    void nestingWithoutEndIsRefused() {
        for (String opening : List.of("begin ", "if true then ", "loop ", "case when true then "))
            assertFails(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    () -> session.execute("do $$ begin " + opening.repeat(20_000) + "$$"));
    }

    private String damaged(List<List<String>> bodies) {
        List<String> words = new ArrayList<>(pick(bodies));
        for (int edits = random.nextInt(3); edits >= 0 && !words.isEmpty(); edits--) {
            int at = random.nextInt(words.size());
            List<String> other = pick(bodies);
            int from = random.nextInt(other.size());
            switch (random.nextInt(6)) {
                case 0 -> words.remove(at);
                case 1 -> words.set(at, pick(words));
                case 2 -> words.add(at, pick(other));
                case 3 -> words.set(at, String.valueOf((char) random.nextInt(1, 128)));
                case 4 ->
                    words.subList(at, Math.min(words.size(), at + random.nextInt(12)))
                            .clear();
                default -> words.addAll(at, other.subList(from, Math.min(other.size(), from + random.nextInt(12))));
            }
        }
        return String.join(" ", words);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Each as the texts of its tokens. */
    private static List<List<String>> bodies() throws IOException {
        List<List<String>> bodies = new ArrayList<>();
        try (InputStream in = PlFuzzTest.class.getResourceAsStream("/scenarios/plpgsql.scenario")) {
            for (Matcher found = BODY.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8)); found.find(); ) {
                String body = found.group(1);
                bodies.add(ViewSource.tokensOf(body).stream()
                        .map(token -> body.substring(token.start(), token.end()))
                        .toList());
            }
        }
        return bodies;
    }
}
