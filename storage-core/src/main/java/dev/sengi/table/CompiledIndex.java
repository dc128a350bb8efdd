package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.page.RowId;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An index with its expressions compiled. It turns rows into entries. Immutable. */
public final class CompiledIndex implements IndexView {
    /** Immutable expressions never ask. */
    private static final Context NO_CONTEXT = () -> Instant.EPOCH;

    /** Where an index that promises no order cuts its keys, so that it takes values of any length. */
    private static final int UNORDERED_KEY_BYTES = 2000;

    private final IndexEntry entry;
    private final IndexOptions options;
    private final int keyLimit;
    private final @Nullable ElementKeys elements;
    private final IndexEntry.@Nullable Key key;

    private final IndexFile file;
    private final List<Column> columns;
    private final IndexKey[] keys;
    private final Scalar[] keyValues;
    private final List<DataType> keyTypes;
    private final SqlType<?>[] keyCodecs;
    private final int[] included;
    private final SqlType<?>[] includedCodecs;
    private final @Nullable Scalar predicate;
    private final int[] plainColumns;
    private final boolean plainUnique;
    private final BitSet usedColumns = new BitSet();

    /** The columns whose very values an entry holds. */
    private final BitSet heldColumns = new BitSet();

    CompiledIndex(
            IndexEntry entry,
            IndexEntry.@Nullable Key key,
            IndexFile file,
            List<Column> columns,
            Map<String, Integer> positions) {
        IndexDefinition definition = entry.definition();
        this.entry = entry;
        this.key = key;
        this.options = entry.options();

        this.keyLimit = options.isOrdered() ? Integer.MAX_VALUE : UNORDERED_KEY_BYTES;
        this.file = file;
        this.columns = columns;
        this.keys = definition.keys().toArray(new IndexKey[0]);
        this.keyValues = new Scalar[keys.length];
        this.keyCodecs = new SqlType<?>[keys.length];
        this.plainColumns = new int[keys.length];
        DataType[] types = new DataType[keys.length];
        boolean allPlain = true;
        for (int i = 0; i < keys.length; i++) {
            Expression part = keys[i].expression();
            plainColumns[i] =
                    part instanceof Expression.ColumnRef column ? positions.getOrDefault(column.name(), -1) : -1;
            keyValues[i] = plainColumns[i] < 0
                    ? Expressions.compile(part, columns)
                    : Scalars.column(
                            plainColumns[i], columns.get(plainColumns[i]).type());
            types[i] = keyValues[i].type();
            keyCodecs[i] = SqlTypes.of(types[i]);

            allPlain &= plainColumns[i] >= 0;
        }
        this.keyTypes = List.of(types);
        this.elements = options.method() == IndexOptions.Method.GIN ? new ElementKeys(options, keyTypes) : null;
        this.included = new int[definition.included().size()];
        this.includedCodecs = new SqlType<?>[included.length];
        for (int i = 0; i < included.length; i++) {
            included[i] = requireNonNull(positions.get(definition.included().get(i)));
            includedCodecs[i] = SqlTypes.of(columns.get(included[i]).type());
        }
        this.predicate =
                definition.predicate() == null ? null : Expressions.compileCondition(definition.predicate(), columns);
        this.plainUnique = definition.unique() && predicate == null && allPlain;
        for (String name : columnsOf(definition)) usedColumns.set(requireNonNull(positions.get(name)));
        for (int i = 0; elements == null && options.isOrdered() && i < keys.length + included.length; i++) {
            if (columnOfPart(i) >= 0
                    && (i < keys.length ? keyCodecs[i] : includedCodecs[i - keys.length]).keyHoldsValue())
                heldColumns.set(columnOfPart(i));
        }
    }

    private int columnOfPart(int part) {
        return part < keys.length ? plainColumns[part] : included[part - keys.length];
    }

    /** Whether {@link #rowOf} can give those columns; null stands for all. */
    public boolean holdsColumns(@Nullable BitSet wanted) {
        if (wanted == null) return heldColumns.cardinality() == columns.size();
        for (int column = wanted.nextSetBit(0); column >= 0; column = wanted.nextSetBit(column + 1)) {
            if (!heldColumns.get(column)) return false;
        }
        return elements == null;
    }

    /** A row with the columns that the entry holds. */
    public @Nullable Object[] rowOf(byte[] indexEntry) {
        @Nullable Object[] row = new Object[columns.size()];
        ByteReader in = new ByteReader(ByteBuffer.wrap(indexEntry));
        for (int part = 0; part < keys.length + included.length && !heldColumns.isEmpty(); part++) {
            int column = columnOfPart(part);
            Object value = part < keys.length
                    ? KeyCodec.decode(keyTypes.get(part), keys[part].descending(), in)
                    : KeyCodec.decode(columns.get(column).type(), false, in);
            if (column >= 0 && heldColumns.get(column)) row[column] = value;
        }
        return row;
    }

    /** Every column that the definition names, anywhere. */
    public static Set<String> columnsOf(IndexDefinition definition) {
        Set<String> names = new LinkedHashSet<>(definition.included());
        for (IndexKey part : definition.keys()) names.addAll(Expressions.columnsOf(part.expression()));
        if (definition.predicate() != null) names.addAll(Expressions.columnsOf(definition.predicate()));
        return names;
    }

    /** Whether the row belongs in the index. */
    public boolean covers(@Nullable Object[] row) {
        return predicate == null || Boolean.TRUE.equals(predicate.evaluate(row, NO_CONTEXT));
    }

    /** Replaces what {@code out} holds with the row's key, and returns whether that key can conflict with another. */
    public boolean writeKey(@Nullable Object[] row, ByteWriter out) {
        boolean canConflict = writeWholeKey(row, out);
        if (out.length() > keyLimit) out.truncate(keyLimit);
        return canConflict;
    }

    /** The same, without cutting it to {@link #keyLimit}. */
    public boolean writeWholeKey(@Nullable Object[] row, ByteWriter out) {
        out.reset();
        boolean hasNull = false;
        for (int i = 0; i < keys.length; i++) {
            Object value = plainColumns[i] >= 0 ? row[plainColumns[i]] : keyValues[i].evaluate(row, NO_CONTEXT);
            hasNull |= value == null;
            writeKeyPart(i, value, out);
        }
        return entry.definition().unique() && !(hasNull && entry.definition().nullsDistinct());
    }

    /** Makes the key in {@code out} a whole entry. */
    public void finishEntry(@Nullable Object[] row, long rowId, ByteWriter out) {
        for (int i = 0; i < included.length; i++)
            KeyCodec.encode(includedCodecs[i], row[included[i]], false, false, out);
        if (out.length() > BTree.MAX_KEY_BYTES) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "index row size %d exceeds maximum %d for index \"%s\". Index a shorter value, such as its md5()."
                            .formatted(out.length(), BTree.MAX_KEY_BYTES, name()));
        }
        out.u48(rowId);
    }

    /** Whether a row has an entry for each of its elements, in place of one for its key. */
    public boolean isInverted() {
        return elements != null;
    }

    public ElementKeys elements() {
        return requireNonNull(elements);
    }

    /** All the row's entries, in order. Paths that are hot for one entry write it themselves. */
    public List<byte[]> entriesOf(@Nullable Object[] row, long rowId) {
        if (!covers(row)) return List.of();
        if (elements != null) return elements.entriesOf(keyOf(row), rowId);
        ByteWriter out = new ByteWriter();
        writeKey(row, out);
        finishEntry(row, rowId, out);
        return List.of(out.toArray());
    }

    /** How many of an entry's bytes are its key. */
    public int keyLength(byte[] indexEntry) {
        if (included.length == 0) return indexEntry.length - RowId.BYTES;
        ByteReader in = new ByteReader(ByteBuffer.wrap(indexEntry));
        decodeKey(in);
        return indexEntry.length - in.remaining();
    }

    /** Whether {@link #decodeKey} can read the key. */
    public boolean holdsValues(byte[] keyBytes) {
        return elements == null && keyBytes.length < keyLimit;
    }

    public List<@Nullable Object> decodeKey(ByteReader in) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < keys.length; i++)
            values.add(KeyCodec.decode(keyValues[i].type(), keys[i].descending(), in));
        return values;
    }

    public List<@Nullable Object> keyOf(@Nullable Object[] row) {
        List<@Nullable Object> values = new ArrayList<>();
        for (Scalar value : keyValues) values.add(value.evaluate(row, NO_CONTEXT));
        return values;
    }

    /** The key's parts as messages show them. */
    public List<String> keyNames() {
        List<String> names = new ArrayList<>();
        for (IndexKey part : keys)
            names.add(
                    part.expression() instanceof Expression.ColumnRef column
                            ? column.name()
                            : Expressions.keyText(part, columns));
        return List.copyOf(names);
    }

    public String keyText() {
        return Arrays.stream(keys)
                .map(part -> Expressions.keyText(part, columns))
                .collect(Collectors.joining(", "));
    }

    /** As in {@code Key (a, b)=(1, x)}. */
    public String describeKey(List<@Nullable Object> values, ZoneId zone) {
        return KeyText.of(keyText(), values, zone);
    }

    /** Keys are cut to this many bytes. */
    public int keyLimit() {
        return keyLimit;
    }

    public int keyCount() {
        return keys.length;
    }

    /** Appends a value as that part of the key. */
    public void writeKeyPart(int position, @Nullable Object value, ByteWriter out) {
        KeyCodec.encode(keyCodecs[position], value, keys[position].descending(), keys[position].nullsFirst(), out);
    }

    public IndexKey keyAt(int position) {
        return keys[position];
    }

    /** The column that a part of the key is, or -1 for an expression. */
    public int columnAt(int position) {
        return plainColumns[position];
    }

    /** Whether it is unique, whole, and on columns alone, as a constraint or a foreign key needs. */
    public boolean isPlainUnique() {
        return plainUnique;
    }

    public boolean isDeferrable() {
        return key != null && key.deferral() != Deferral.NOT_DEFERRABLE;
    }

    /** Whether writers keep it up to date. */
    public boolean isMaintained() {
        return state() == IndexState.READY || state() == IndexState.VALID;
    }

    /** Must not be changed. */
    public BitSet usedColumns() {
        return usedColumns;
    }

    public IndexEntry entry() {
        return entry;
    }

    /** The constraint's part; for the twin of an online rebuild, the original's. */
    public IndexEntry.@Nullable Key key() {
        return key;
    }

    public IndexFile file() {
        return file;
    }

    public BTree tree() {
        return file.tree();
    }

    @Override
    public int id() {
        return entry.id();
    }

    @Override
    public String name() {
        return entry.name();
    }

    @Override
    public int fileId() {
        return entry.fileId();
    }

    @Override
    public int pageCount() {
        return tree().file().pageCount();
    }

    @Override
    public IndexDefinition definition() {
        return entry.definition();
    }

    @Override
    public IndexOptions options() {
        return options;
    }

    @Override
    public IndexState state() {
        return entry.state();
    }

    @Override
    public List<DataType> keyTypes() {
        return keyTypes;
    }

    @Override
    public @Nullable UniqueKey constraint() {
        IndexEntry.Key own = entry.key();
        return own == null
                ? null
                : new UniqueKey(
                        name(),
                        own.primary(),
                        keyNames(),
                        definition().included(),
                        definition().nullsDistinct(),
                        own.deferral());
    }
}
