package dev.sengi.sql.exec;

/** One opening of a {@link Node}, with all that it has read and counted so far. */
@FunctionalInterface
public interface RowSource {
    RowSource EMPTY = () -> false;

    /** Puts the next row in the frame, or returns false. It is not called again after that. */
    boolean next();
}
