package dev.sengi.sql.exec;

import org.jspecify.annotations.Nullable;

/** Opens its inner side for each outer row. That side is a look-up, by index or by hash, wherever it can be. */
public final class NestedLoop extends Node {
    private final Node outer;
    private final Node inner;
    private final int @Nullable [] nullable;
    private boolean innerOpen;
    private boolean matched;

    /** An inner join, or given the inner side's slots, a left join that empties them for an unmatched row. */
    public NestedLoop(Node outer, Node inner, int @Nullable [] nullable) {
        super(outer.run, outer, inner);
        this.outer = outer;
        this.inner = inner;
        this.nullable = nullable;
    }

    @Override
    public void open() {
        outer.open();
        innerOpen = false;
    }

    @Override
    public boolean next() {
        while (true) {
            run.session().checkCancelled();
            if (!innerOpen) {
                if (!outer.next()) return false;
                inner.open();
                matched = false;
            }
            innerOpen = inner.next();
            if (innerOpen) {
                matched = true;
                return true;
            }
            if (!matched && nullable != null) {
                run.clear(nullable);
                return true;
            }
        }
    }
}
