package dev.sengi.sql;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/**
 * One column of a result.
 *
 * @param name its label
 * @param table the table that it is read straight from, or null if it is computed
 * @param source that table's column
 */
public record ResultColumn(
        String name,
        DataType type,
        @Nullable String table,
        @Nullable Column source) {}
