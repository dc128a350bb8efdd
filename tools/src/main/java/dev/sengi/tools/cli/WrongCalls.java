package dev.sengi.tools.cli;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.function.Supplier;

/** For steps at which a value that the library refuses has come from the command line. */
public final class WrongCalls {
    private WrongCalls() {}

    public static <T> T blame(Supplier<T> step) {
        try {
            return step.get();
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.INVALID_PARAMETER_VALUE)) throw e;
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
