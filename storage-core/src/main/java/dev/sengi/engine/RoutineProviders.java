package dev.sengi.engine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.Session;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds the module that runs triggers and stored functions for the Java API. */
final class RoutineProviders {
    private static final Optional<RoutineRunner.Provider> FOUND = ServiceLoader.load(
                    RoutineRunner.Provider.class, RoutineRunner.class.getClassLoader())
            .findFirst();

    private RoutineProviders() {}

    static RoutineRunner runnerFor(Session session) {
        return FOUND.orElseThrow(
                        () -> new SengiException(
                                SqlState.FEATURE_NOT_SUPPORTED,
                                "this write needs a trigger or a stored function, which Sengi's module sql runs. Add that module to the program."))
                .runnerFor(session);
    }
}
