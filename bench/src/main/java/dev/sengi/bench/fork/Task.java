package dev.sengi.bench.fork;

import java.io.Serializable;

/** Work to do in a fork. Both JVMs have the same classes, so a lambda can be sent, with whatever it captures. */
@FunctionalInterface
public interface Task<R> extends Serializable {
    R run(Fixture fixture) throws Exception;

    /** A task without an answer. */
    @FunctionalInterface
    interface Action extends Serializable {
        void run(Fixture fixture) throws Exception;
    }
}
