package dev.sengi.table;

import org.jspecify.annotations.Nullable;

/** Turns a stored row's pointers to large values into what the row's reader takes, in place. */
@FunctionalInterface
public interface RowLoader {
    RowLoader WHOLE = CompiledTable::loadLargeValues;

    @Nullable
    Object[] load(CompiledTable table, @Nullable Object[] row);
}
