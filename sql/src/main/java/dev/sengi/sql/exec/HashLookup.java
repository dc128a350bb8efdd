package dev.sengi.sql.exec;

import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowTable;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads its source once into a hash table, and at each opening gives the rows whose key equals the outer row's.
 *
 * <p>It may have a shortcut: an index that serves only part of the key. That is best for a few look-ups but can be
 * quadratic for many, so it is used only until it has given as many rows as reading the source would.
 */
public final class HashLookup extends Node {
    /** A way to the same rows and more, and how many rows it may give in all. */
    public record Shortcut(Node node, LongSupplier allowance) {}

    private final Node source;
    private final int[] slots;
    private final KeyMaker stored;
    private final KeyMaker sought;
    private final OuterRows outerRows;
    private final @Nullable Shortcut shortcut;
    private long shortcutRows;
    private @Nullable RowTable table;
    private @Nullable Node direct;
    private RowTable.@Nullable Matches matches;

    /**
     * A look-up with an empty key gives all the rows.
     *
     * @param slots those that the source fills
     * @param outerSlots those that it reads, so that it is read again when they change
     */
    public HashLookup(
            Node source, int[] slots, int[] outerSlots, KeyMaker stored, KeyMaker sought, @Nullable Shortcut shortcut) {
        super(source.run, shortcut == null ? new Node[] {source} : new Node[] {shortcut.node(), source});
        this.source = source;
        this.slots = slots;
        this.stored = stored;
        this.sought = sought;
        this.shortcut = shortcut;
        outerRows = new OuterRows(run, outerSlots);
        run.atEnd(this::drop);
    }

    @Override
    public void open() {
        if (outerRows.changed()) drop();
        if (table == null
                && shortcut != null
                && shortcutRows < shortcut.allowance().getAsLong()) {
            direct = shortcut.node();
            direct.open();
            return;
        }
        direct = null;
        RowTable rows = table != null ? table : build();
        Key key = sought.makeUnlessNull(run);
        matches = key == null ? null : rows.find(key);
    }

    private RowTable build() {
        RowTable rows = new RowTable(run.workBytes());
        table = rows;
        source.open();
        while (source.next()) {
            Key key = stored.makeUnlessNull(run);
            if (key != null) rows.add(key, run.save(slots));
        }
        return rows;
    }

    @Override
    public boolean next() {
        if (direct != null) {
            shortcutRows++;
            return direct.next();
        }
        @Nullable Object[] rows = matches == null ? null : matches.next();
        if (rows != null) run.restore(slots, rows);
        return rows != null;
    }

    private void drop() {
        if (table != null) table.close();
        table = null;
        matches = null;
        shortcutRows = 0;
    }
}
