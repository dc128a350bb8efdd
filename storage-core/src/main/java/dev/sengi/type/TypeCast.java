package dev.sengi.type;

import java.time.ZoneId;

/**
 * The way from one type to another.
 *
 * @param level the least that a statement must do to get it
 * @param stable whether its result depends on the session, so that no index may hold it
 */
public record TypeCast(Level level, boolean stable, Conversion conversion) {
    /** PostgreSQL's three contexts. Each also allows the casts of those before it. */
    public enum Level {
        IMPLICIT,
        ASSIGNMENT,
        EXPLICIT
    }

    /** Converts a value that is not null. The target's length or precision is applied afterwards. */
    @FunctionalInterface
    public interface Conversion {
        Object apply(Object value, ZoneId zone);
    }

    /** Between types whose values are the same objects. */
    static final TypeCast RELABEL = new TypeCast(Level.IMPLICIT, false, (value, zone) -> value);

    public Object apply(Object value, ZoneId zone) {
        return conversion.apply(value, zone);
    }
}
