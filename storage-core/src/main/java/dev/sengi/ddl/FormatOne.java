package dev.sengi.ddl;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.codec.ByteReader;
import dev.sengi.schema.Column;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.txn.SequenceRecord;
import dev.sengi.txn.Sequences;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All that only reads format 1. That format has no sequences: a serial or identity column names a counter, of which the
 * control file and the log say how many numbers it has used. Each such counter becomes a sequence with the same id.
 *
 * <p>An opening does that in memory, which is all that a read-only one does. Its checkpoint then saves the positions in
 * a control file of format 2, and a transaction stores the entries. A crash between the two leaves columns without
 * entries, and the next opening makes the same ones again.
 */
public final class FormatOne {
    private final Map<Integer, Long> numbersUsed = new HashMap<>();

    /** How many numbers a counter may have used: two varints. */
    public record Bound(int counterId, long numbers) {
        public static Bound read(ByteReader in) {
            return new Bound(Math.toIntExact(in.varint()), in.varint());
        }
    }

    /** Reads the counters in a checkpoint's state: a count, then a {@link Bound} for each. */
    public void restore(ByteReader in) {
        for (long left = in.varint(); left > 0; left--) redo(in);
    }

    public void redo(ByteReader record) {
        Bound bound = Bound.read(record);
        numbersUsed.merge(bound.counterId(), bound.numbers(), Math::max);
    }

    /** Gives the catalog, in memory, the sequences that it lacks, and returns them to be stored. */
    public List<Entry> supplySequences(Catalog catalog, Sequences sequences) {
        List<Entry> supplied = new ArrayList<>();
        for (Entry entry : catalog.committedEntries()) {
            if (!(entry instanceof TableEntry table)) continue;
            for (int i = 0; i < table.columns().size(); i++) {
                int id = table.columns().get(i).sequenceId();
                if (id == 0 || catalog.read(null, entries -> entries.get(id) != null)) continue;
                SequenceEntry sequence = sequenceFor(table, i, catalog);
                catalog.supply(sequence);
                supplied.add(sequence);
                boolean usedUp = table.columns().get(i).column().identityStart()
                        > sequence.options().max();
                long used = usedUp ? 1 : numbersUsed.getOrDefault(id, 0L);
                if (used > 0) sequences.redo(new SequenceRecord(id, positionAfter(used, sequence.options())));
            }
        }
        return supplied;
    }

    private static SequenceEntry sequenceFor(TableEntry table, int position, Catalog catalog) {
        TableEntry.StoredColumn stored = table.columns().get(position);
        Column column = stored.column();
        String name = Naming.firstFree(
                table.name(),
                List.of(column.name()),
                "seq",
                candidate -> catalog.read(
                        null,
                        entries -> entries.named(ObjectKind.NameSpace.RELATIONS, table.schemaId(), candidate) == null));
        return new SequenceEntry(
                stored.sequenceId(),
                name,
                stored.sequenceId(),
                SequenceOptions.of(column.type(), column.identityStart()),
                new Dependency(table.id(), position + 1),
                Attributes.NONE.with(Attribute.SCHEMA, table.schemaId()));
    }

    /** A bound may lie past the end of the column's type. */
    private static SequencePosition positionAfter(long used, SequenceOptions options) {
        return new SequencePosition(options.start() + Math.min(used - 1, options.max() - options.start()), true);
    }
}
