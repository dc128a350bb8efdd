package dev.sengi.mapping;

import dev.sengi.spi.Command;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Turns the user's rows into the engine's and back, for one definition of a table. */
public interface RowFormat<R> {
    /** May keep the array. */
    R read(@Nullable Object[] values);

    /** A fresh array with a value for each column, and {@link Command#DEFAULT} for those that the row leaves out. */
    @Nullable
    Object[] write(R row);

    /** The columns that rows of this format can hold. Not to be changed. */
    BitSet columns();
}
