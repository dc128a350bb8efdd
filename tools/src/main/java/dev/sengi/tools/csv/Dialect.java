package dev.sengi.tools.csv;

/**
 * How a file sets its cells apart.
 *
 * @param spaced whether spaces follow each separator, and so are no part of the cells
 */
record Dialect(char separator, boolean spaced) {
    /** The separator as {@code --separator} takes it. */
    String name() {
        return separator == '\t' ? "tab" : "'" + separator + "'";
    }
}
