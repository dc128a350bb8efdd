package dev.sengi.sql;

import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.Session;

/** The service by which the Java API's writes fire triggers, and call the stored functions of defaults and checks. */
public final class RoutineProvider implements RoutineRunner.Provider {
    /** For the service loader. */
    public RoutineProvider() {}

    @Override
    public RoutineRunner runnerFor(Session session) {
        return SqlSession.within(session).routines().runner;
    }
}
