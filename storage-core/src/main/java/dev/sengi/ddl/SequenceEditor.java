package dev.sengi.ddl;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.SequenceChange.Option;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes and changes sequences. */
final class SequenceEditor {
    private static final List<DataType> TYPES = List.of(DataType.SMALLINT, DataType.INTEGER, DataType.BIGINT);

    private final SchemaView catalog;

    SequenceEditor(SchemaView catalog) {
        this.catalog = catalog;
    }

    static void requireInteger(DataType type, String what) {
        if (!TYPES.contains(type)) throw invalid(what + " must be smallint, integer or bigint");
    }

    boolean create(String name, SequenceChange change, boolean ifNotExists) {
        if (change.name() != null)
            throw new SengiException(SqlState.SYNTAX_ERROR, "invalid sequence option SEQUENCE NAME");
        int schemaId = catalog.schemaToCreate(name).id();
        String local = SchemaNames.localName(name);
        if (!Naming.claim(catalog, schemaId, local, ifNotExists)) return false;
        int id = catalog.newId();
        configure(
                new SequenceEntry(
                        id, local, id, SequenceOptions.of(DataType.BIGINT, 1), null, Naming.inSchema(schemaId)),
                change);
        return true;
    }

    /** Stores a table, with a sequence for each column that names one which is yet to be made. */
    void putWithNewSequences(TableEntry table) {
        for (int i = 0; i < table.columns().size(); i++) {
            int id = table.columns().get(i).sequenceId();
            if (id == 0 || catalog.entry(id) != null) continue;
            Column column = table.columns().get(i).column();
            String name = Naming.firstFree(
                    table.name(),
                    List.of(column.name()),
                    "seq",
                    free -> !free.equals(table.name()) && catalog.claimName(table.schemaId(), free));
            SequenceEntry sequence = new SequenceEntry(
                    id,
                    name,
                    id,
                    SequenceOptions.of(column.type(), column.identityStart()),
                    new Dependency(table.id(), i + 1),
                    Naming.inSchema(table.schemaId()));
            catalog.set(id, sequence);
            if (column.identityStart() > sequence.options().max()) useUp(sequence);
        }
        catalog.put(table);
    }

    /** A column whose default is just the next number of its own sequence is a serial, however it came about. */
    TableEntry.StoredColumn asSerialIfOwned(TableEntry.StoredColumn stored, Dependency place) {
        Column column = stored.column();
        for (int id : stored.sequenceIds()) {
            if (TYPES.contains(column.type())
                    && SequenceReferences.nextval(id).equals(column.defaultValue())
                    && catalog.entry(id) instanceof SequenceEntry sequence
                    && place.equals(sequence.owner()))
                return stored.with(IdentityEditor.numbered(column, Column.Identity.SERIAL))
                        .numberedBy(id);
        }
        return stored;
    }

    /** Gives its options to a sequence that has handed out nothing. */
    void configure(SequenceEntry sequence, SequenceChange change) {
        SequenceOptions options = changed(sequence.options(), change, true);
        SequenceEntry configured = sequence.onCounter(sequence.counterId(), options);
        catalog.set(sequence.id(), configured);
        if (change.has(Option.RESTART))
            moveTo(configured, new SequencePosition(change.get(Option.RESTART, options.start(), 0), false));
    }

    /** Leaves a new sequence with no numbers. Release 1.0.0 dumps such an identity with a start beyond its type. */
    void useUp(SequenceEntry sequence) {
        moveTo(sequence, new SequencePosition(sequence.options().max(), true));
    }

    void alter(String name, SequenceChange change) {
        alter(
                catalog.lockExisting(ObjectKind.SEQUENCE, name, TableLockMode.ACCESS_SHARE)
                        .id(),
                change);
    }

    void alter(int id, SequenceChange change) {
        if (change.name() != null)
            throw new SengiException(SqlState.SYNTAX_ERROR, "invalid sequence option SEQUENCE NAME");
        SequenceEntry old = lockToChange(id);
        SequenceOptions options = changed(old.options(), change, false);
        SequencePosition position = change.has(Option.RESTART)
                ? new SequencePosition(change.get(Option.RESTART, options.start(), 0), false)
                : catalog.counters().position(old.counterId(), old.options());
        SequenceEntry sequence = old.onCounter(catalog.newId(), options);
        catalog.set(id, sequence);
        moveTo(sequence, position);
    }

    /** Serial and identity columns draw without locking the sequence, so their tables' writers are kept out too. */
    private SequenceEntry lockToChange(int id) {
        lockNumberedTables(id);
        Entry locked = catalog.lockEntry(id, TableLockMode.SHARE_ROW_EXCLUSIVE);
        lockNumberedTables(id);
        if (locked instanceof SequenceEntry sequence) return sequence;
        throw new SengiException(SqlState.UNDEFINED_TABLE, "the sequence has been dropped");
    }

    private void lockNumberedTables(int id) {
        for (Entry user : catalog.read(entries -> entries.dependentsOf(id))) {
            if (user instanceof TableEntry table
                    && table.columns().stream().anyMatch(stored -> stored.sequenceId() == id))
                catalog.lockEntry(table.id(), TableLockMode.SHARE);
        }
    }

    private void moveTo(SequenceEntry sequence, SequencePosition position) {
        requireWithin("RESTART", position.value(), sequence.options());
        catalog.counters().set(sequence.counterId(), sequence.options(), position);
    }

    /** Takes the sequences that a table owns back to their starts. */
    void restartThoseOf(int tableId) {
        for (Entry part : catalog.read(entries -> entries.dependentsOf(tableId))) {
            if (!(part instanceof SequenceEntry)) continue;
            SequenceEntry sequence = lockToChange(part.id());
            catalog.set(sequence.id(), sequence.onCounter(catalog.newId(), sequence.options()));
        }
    }

    void setOwner(String name, @Nullable String tableName, String column) {
        CompiledTable table = tableName == null ? null : catalog.lock(tableName, TableLockMode.ACCESS_SHARE, true);
        SequenceEntry sequence =
                (SequenceEntry) catalog.lockExisting(ObjectKind.SEQUENCE, name, TableLockMode.SHARE_ROW_EXCLUSIVE);
        if (catalog.read(sequence::isIdentity))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "cannot change ownership of identity sequence \"" + sequence.name() + "\"");
        if (table != null && table.schemaId() != sequence.schemaId())
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "sequence must be in same schema as table it is linked to");
        catalog.set(
                sequence.id(),
                sequence.ownedBy(
                        table == null ? null : new Dependency(table.id(), table.columnNumber(table.position(column)))));
    }

    /** A limit that was its type's own follows a change of type. */
    private static SequenceOptions changed(SequenceOptions old, SequenceChange change, boolean isNew) {
        DataType type = change.type() == null ? old.type() : change.type();
        requireInteger(type, "sequence type");
        long increment = change.get(Option.INCREMENT, 1, old.increment());
        if (increment == 0) throw invalid("INCREMENT must not be zero");
        long highest = SequenceOptions.highest(type);
        long oldHighest = SequenceOptions.highest(old.type());
        long usualMax = increment > 0 ? highest : -1;
        long usualMin = increment > 0 ? 1 : ~highest;
        long max = change.get(Option.MAX, usualMax, isNew ? usualMax : old.max() == oldHighest ? highest : old.max());
        long min = change.get(Option.MIN, usualMin, isNew ? usualMin : old.min() == ~oldHighest ? ~highest : old.min());
        if (max > highest || max < ~highest)
            throw invalid("MAXVALUE (" + max + ") is out of range for sequence data type " + type);
        if (min > highest || min < ~highest)
            throw invalid("MINVALUE (" + min + ") is out of range for sequence data type " + type);
        if (min >= max) throw invalid("MINVALUE (" + min + ") must be less than MAXVALUE (" + max + ")");
        long usualStart = increment > 0 ? min : max;
        long cache = change.get(Option.CACHE, 1, old.cache());
        if (cache < 1) throw invalid("CACHE (" + cache + ") must be greater than zero");
        SequenceOptions options = new SequenceOptions(
                type,
                change.get(Option.START, usualStart, isNew ? usualStart : old.start()),
                increment,
                min,
                max,
                cache,
                change.get(Option.CYCLE, 0, old.cycle() ? 1 : 0) != 0);
        requireWithin("START", options.start(), options);
        return options;
    }

    private static void requireWithin(String what, long value, SequenceOptions options) {
        if (value < options.min())
            throw invalid(what + " value (" + value + ") cannot be less than MINVALUE (" + options.min() + ")");
        if (value > options.max())
            throw invalid(what + " value (" + value + ") cannot be greater than MAXVALUE (" + options.max() + ")");
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }
}
