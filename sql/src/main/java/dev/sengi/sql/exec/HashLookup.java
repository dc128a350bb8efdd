package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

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
    /**
     * A way to the same rows and more.
     *
     * @param searches how many searches of an index each opening makes
     * @param allowance how many searches and rows it may take in all
     */
    public record Shortcut(Node node, int searches, LongSupplier allowance) {}

    private final Node source;
    private final int[] slots;
    private final KeyMaker stored;
    private final KeyMaker sought;
    private final OuterRows outerRows;
    private final @Nullable Shortcut shortcut;
    private final RunVariable<Work> spent = new RunVariable<>(run);
    private final RunVariable<RowTable> table = new RunVariable<>(run);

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
    }

    @Override
    public RowSource open() {
        if (outerRows.changed()) {
            table.clear();
            spent.set(new Work());
        }
        RowTable rows = table.get();
        Work work = requireNonNull(spent.get());
        if (rows == null
                && shortcut != null
                && work.steps < shortcut.allowance().getAsLong()) {
            work.steps += shortcut.searches();
            RowSource direct = shortcut.node().open();
            return () -> {
                work.steps++;
                return direct.next();
            };
        }
        if (rows == null) rows = build();
        Key key = sought.makeUnlessNull();
        if (key == null) return RowSource.EMPTY;
        RowTable.Matches matches = rows.find(key);
        return () -> {
            @Nullable Object[] found = matches.next();
            if (found != null) run.restore(slots, found);
            return found != null;
        };
    }

    private RowTable build() {
        RowTable built = table.set(new RowTable(run.workBytes()));
        RowSource rows = source.open();
        while (rows.next()) {
            Key key = stored.makeUnlessNull();
            if (key != null) built.add(key, run.save(slots));
        }
        return built;
    }

    /** The searches made and the rows given by the shortcut. */
    private static final class Work {
        long steps;
    }
}
