package dev.sengi.type;

/**
 * How a type is described to JDBC. The answers are those of PostgreSQL's driver.
 *
 * @param code from {@code java.sql.Types}
 * @param className that of what {@code getObject} gives. It is a name because the engine runs without {@code java.sql}.
 * @param precision the most digits, characters or bytes; 0 for a numeric without a limit
 * @param width the most characters of the text form
 */
public record JdbcProfile(int code, String className, int precision, int scale, int width) {
    static final int UNLIMITED = Integer.MAX_VALUE;
}
