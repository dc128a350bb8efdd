package dev.sengi.spi;

import dev.sengi.schema.Deferral;
import org.jspecify.annotations.Nullable;

/** An enabled trigger, ready to run in one session. Its rows are whole, and it changes none that it is given. */
public interface Trigger {
    int id();

    String name();

    boolean isBefore();

    boolean isForEachRow();

    Deferral deferral();

    /** The columns are the positions that an update sets. */
    boolean isFor(WriteEvent event, int[] columns);

    /** Whether running it only computes a row from the rows given, so that a run which is thrown away leaves no trace. */
    boolean isPure();

    /** Tests its {@code when} clause. */
    boolean appliesTo(@Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row);

    /** Returns the row that its function gives, which counts only for one that runs before each row. */
    @Nullable
    Object @Nullable [] fire(WriteEvent event, @Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row);
}
