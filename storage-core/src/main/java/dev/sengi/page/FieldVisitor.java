package dev.sengi.page;

import org.jspecify.annotations.Nullable;

/** Is told a layout's fields by the class that owns it. On a damaged page they may overlap, or lie outside the page. */
@FunctionalInterface
public interface FieldVisitor {
    /**
     * Takes one field.
     *
     * @param offset from the page's start
     * @param value null for a field that has only its bytes to show
     * @param label the name and the value in words
     */
    void visit(String name, int offset, int length, @Nullable Object value, String label);

    /** A field that is labelled {@code name: value}. */
    default void visit(String name, int offset, int length, @Nullable Object value) {
        visit(name, offset, length, value, value == null ? name : name + ": " + value);
    }
}
