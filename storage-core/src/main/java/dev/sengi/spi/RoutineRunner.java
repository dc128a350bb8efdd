package dev.sengi.spi;

import dev.sengi.expression.RoutineCalls;
import java.util.List;

/** Runs one session's triggers and stored functions, whose definitions only {@code sql} understands. */
public interface RoutineRunner extends RoutineCalls {
    /** In order of name. The caller has locked the table. */
    List<Trigger> triggersOf(TableView table);

    /** The service by which {@code sql} gives a runner to a session of the Java API. */
    interface Provider {
        RoutineRunner runnerFor(Session session);
    }
}
