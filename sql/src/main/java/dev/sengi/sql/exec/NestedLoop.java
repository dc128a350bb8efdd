package dev.sengi.sql.exec;

/** Opens its inner side for each outer row. That side is a look-up, by index or by hash, wherever it can be. */
public final class NestedLoop extends Node {
    private final JoinKind kind;
    private final Node outer;
    private final Node inner;
    private final int[] innerSlots;

    /** An inner join. */
    public NestedLoop(Node outer, Node inner) {
        this(JoinKind.INNER, outer, inner, new int[0]);
    }

    /** Any kind but {@code NOT_IN}, whose left side is the outer one. Its order is kept. */
    public NestedLoop(JoinKind kind, Node outer, Node inner, int[] innerSlots) {
        super(outer.run, outer, inner);
        if (kind == JoinKind.NOT_IN) throw new IllegalArgumentException("Only a hash join serves not in.");
        this.kind = kind;
        this.outer = outer;
        this.inner = inner;
        this.innerSlots = innerSlots;
    }

    @Override
    public RowSource open() {
        RowSource outerRows = outer.open();
        return new RowSource() {
            private RowSource furtherMatches = EMPTY;

            @Override
            public boolean next() {
                run.checkCancelled();
                if (furtherMatches.next()) return true;
                furtherMatches = EMPTY;
                for (; outerRows.next(); run.checkCancelled()) {
                    RowSource matches = kind.givesPairs() ? inner.open() : inner.openFirst(1);
                    if (matches.next()) {
                        if (kind.givesPairs()) furtherMatches = matches;
                        if (kind != JoinKind.ANTI) return true;
                    } else if (kind.keepsUnmatched()) {
                        run.clear(innerSlots);
                        return true;
                    }
                }
                return false;
            }
        };
    }
}
