package dev.sengi.inspect;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreePage;
import dev.sengi.codec.ByteReader;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.type.KeyCodec;
import dev.sengi.verify.Damage;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of an index page.
 *
 * @param key its values and then the included ones; null without a definition, or if they cannot be decoded
 * @param row where a leaf's entry leads; null in an inner page, or if the entry cannot be read
 * @param child likewise for an inner page
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TreeEntry(
        int number,
        byte[] keyBytes,
        @Nullable List<@Nullable Object> key,
        @Nullable RowAddress row,
        @Nullable Integer child,
        @Nullable String fault) {
    /** More than any one value needs in order to end. */
    private static final int PADDING_BYTES = 64;

    /** Never fails. */
    static TreeEntry read(TreePage node, int position, RelationFile relation) {
        List<TreeEntry> read = new ArrayList<>();
        String fault = Damage.in(() -> read.add(
                node.level() == 0 ? ofLeaf(node, position, relation) : ofInner(node, position, relation.index)));
        return fault == null ? read.get(0) : new TreeEntry(position, new byte[0], null, null, null, fault);
    }

    private static TreeEntry ofLeaf(TreePage node, int position, RelationFile relation) {
        byte[] entry = node.entry(position);
        RowAddress row = RowAddress.of(BTree.rowIdOf(entry));
        byte[] keyBytes = Arrays.copyOf(entry, entry.length - RowId.BYTES);
        CompiledIndex index = relation.index;
        CompiledTable table = relation.table;
        if (index == null || table == null || !index.holdsValues(keyBytes))
            return new TreeEntry(position, keyBytes, null, row, null, null);
        List<@Nullable Object> key = new ArrayList<>();
        String fault = Damage.in(() -> {
            ByteReader in = new ByteReader(ByteBuffer.wrap(keyBytes));
            key.addAll(index.decodeKey(in));
            for (String included : index.definition().included())
                key.add(KeyCodec.decode(
                        table.columns().get(table.position(included)).type(), false, in));
        });
        return new TreeEntry(position, keyBytes, fault == null ? key : null, row, null, fault);
    }

    /** A separator is a key cut short, so it is shown as the lowest key that begins so, where there is one. */
    private static TreeEntry ofInner(TreePage node, int position, @Nullable CompiledIndex index) {
        byte[] separator = node.entry(position);
        List<@Nullable Object> key = new ArrayList<>();
        if (index != null && index.holdsValues(separator)) {
            ByteBuffer padded = ByteBuffer.wrap(Arrays.copyOf(separator, separator.length + PADDING_BYTES));
            Damage.in(() -> key.addAll(index.decodeKey(new ByteReader(padded))));
            while (!key.isEmpty() && key.get(key.size() - 1) == null) key.remove(key.size() - 1);
        }
        return new TreeEntry(position, separator, key.isEmpty() ? null : key, null, node.child(position + 1), null);
    }

    /** The {@link #row} or the {@link #child}, whichever it has. */
    public @Nullable Object target() {
        return row != null ? row : child;
    }

    /** The key's values, or else its bytes, and why if that is a fault. */
    public String contents() {
        if (key != null) return Shown.row(key);
        return (keyBytes.length == 0 ? "" : Shown.value(keyBytes) + (fault == null ? "" : " "))
                + (fault == null ? "" : "! " + fault);
    }
}
