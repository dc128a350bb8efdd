package dev.sengi.spi;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import org.jspecify.annotations.Nullable;

/**
 * A column's new type.
 *
 * @param using computes the new value from the old row; null to convert the old value as an assignment would
 */
public record TypeChange(
        String column, DataType type, @Nullable Expression using) {}
