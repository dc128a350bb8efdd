package dev.sengi.spi;

/**
 * An object, or one of its columns, that another needs.
 *
 * @param columnNumber as {@link TableView#columnNumber} gives it; 0 for the object as a whole
 */
public record Dependency(int objectId, int columnNumber) {
    public static Dependency on(int objectId) {
        return new Dependency(objectId, 0);
    }
}
