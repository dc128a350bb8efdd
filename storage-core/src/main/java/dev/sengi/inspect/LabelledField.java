package dev.sengi.inspect;

import org.jspecify.annotations.Nullable;

/**
 * Some bytes of a page, and what they mean.
 *
 * @param name as in "slot 2 xmin"
 * @param value null for a field that has only its bytes to show
 * @param label the name and the value in words
 */
public record LabelledField(
        String name, int offset, int length, @Nullable Object value, String label) {}
