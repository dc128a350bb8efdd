package dev.sengi.sql.exec;

import org.jspecify.annotations.Nullable;

/** Opens its inner side for each outer row. That side is a look-up, by index or by hash, wherever it can be. */
public final class NestedLoop extends Node {
    private final Node outer;
    private final Node inner;
    private final int @Nullable [] nullable;

    /** An inner join, or given the inner side's slots, a left join that empties them for an unmatched row. */
    public NestedLoop(Node outer, Node inner, int @Nullable [] nullable) {
        super(outer.run, outer, inner);
        this.outer = outer;
        this.inner = inner;
        this.nullable = nullable;
    }

    @Override
    public RowSource open() {
        RowSource outerRows = outer.open();
        return new RowSource() {
            private @Nullable RowSource innerRows;

            @Override
            public boolean next() {
                while (true) {
                    run.session().checkCancelled();
                    boolean matched = innerRows != null;
                    if (innerRows == null) {
                        if (!outerRows.next()) return false;
                        innerRows = inner.open();
                    }
                    if (innerRows.next()) return true;
                    innerRows = null;
                    if (!matched && nullable != null) {
                        run.clear(nullable);
                        return true;
                    }
                }
            }
        };
    }
}
