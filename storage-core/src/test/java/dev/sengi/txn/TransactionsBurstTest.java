package dev.sengi.txn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.Engine;
import dev.sengi.engine.TestEngine;
import dev.sengi.spi.Session;
import dev.sengi.util.Roster;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TransactionsBurstTest {
    @Test
    void findingTheHorizonAfterABurstOfSessionsTakesAFewSteps() {
        try (TestEngine engine = new TestEngine(1, TestEngine.TINY)) {
            List<Session> burst =
                    Stream.generate(engine.store()::openSession).limit(3000).toList();
            assertThat(steps(engine)).isGreaterThanOrEqualTo(3000);
            burst.forEach(Session::close);
            assertThat(steps(engine)).isLessThan(100);
        }
    }

    private static int steps(TestEngine engine) {
        return ((Engine) engine.store())
                .withBackend(backend ->
                        ((Roster<?>) backend.internals().transactions().all()).span());
    }
}
