package dev.sengi.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@code with} clause. */
public record With(boolean recursive, List<Item> items) {
    /**
     * One named query or write.
     *
     * @param materialized null if not said
     * @param mentions how often its name is read as a table's, which is at least how often it is used
     */
    public record Item(Select.Alias alias, @Nullable Boolean materialized, Statement.Planned body, int mentions) {}
}
