package dev.sengi.bench.fork;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The JVM in which a fork's tasks run. */
interface Host extends Closeable {
    /** Returns what the task returned, a {@link Wire.Failure}, or null if the JVM has ended. */
    @Nullable
    Object answer(Task<?> task) throws IOException;

    void kill();
}
