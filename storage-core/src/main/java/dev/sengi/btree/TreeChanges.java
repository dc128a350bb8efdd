package dev.sengi.btree;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.page.PageChange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The logged changes to a B-tree page, beside {@link Rewrite}. */
@SuppressWarnings("ArrayRecordComponent") // Changes are never compared.
public final class TreeChanges {
    private static final int INSERT = 6;
    private static final int REMOVE = 7;
    private static final int INSERT_MANY = 10;

    private TreeChanges() {}

    /** Returns null if the code is not a B-tree change's. */
    public static @Nullable PageChange read(int code, ByteReader in) {
        return switch (code) {
            case INSERT -> readInsert(in);
            case INSERT_MANY -> InsertMany.read(in);
            case REMOVE -> new Remove(BitSet.valueOf(in.bytes(in.u16())));
            default -> null;
        };
    }

    private static Insert readInsert(ByteReader in) {
        return new Insert(in.u16(), Math.toIntExact(in.varint()), in.bytes(in.u16()), 0);
    }

    /** A change that adds the entry, repacking the page if its prefix must change; null if it cannot fit. */
    static @Nullable PageChange adding(TreePage node, int index, byte[] entry, int child) {
        if (node.accepts(entry)) return new Insert(index, child, entry, node.prefixLength());
        if (!mayRepack(node, entry)) return null;
        TreePageContent content =
                TreePageContent.of(node, 0, index).add(entry, child).addFrom(node, index, node.count());
        return content.fits() ? content.pack(node.right()) : null;
    }

    /** Spares unpacking a full page whose prefix would stay as it is. */
    private static boolean mayRepack(TreePage node, byte[] entry) {
        if (node.count() == 0) return true;
        byte[] first = node.entry(0);
        int shared = Math.min(
                TreePageContent.commonLength(first, entry),
                TreePageContent.commonLength(first, node.entry(node.count() - 1)));
        return shared != node.prefixLength();
    }

    /** Logged as index (2), child (varint), and the entry after the page's prefix (2+n). */
    record Insert(int index, int child, byte[] source, int from) implements PageChange {
        @Override
        public int code() {
            return INSERT;
        }

        @Override
        public boolean keepsEveryVersion() {
            return true;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(index);
            out.varint(child);
            out.u16(source.length - from);
            out.bytes(source, from, source.length - from);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            new TreePage(page).insert(index, source, from, child);
        }

        @Override
        public String describe() {
            return child == TreePage.NO_PAGE
                    ? "insert index entry " + index
                    : "insert separator " + index + " for page " + child;
        }
    }

    /** Several inserts into a leaf, made in order. Logged as a count (varint), and then each as an {@link Insert}. */
    record InsertMany(List<Insert> inserts) implements PageChange {
        static InsertMany read(ByteReader in) {
            List<Insert> inserts = new ArrayList<>();
            for (int left = in.count(); left > 0; left--) inserts.add(readInsert(in));
            return new InsertMany(inserts);
        }

        @Override
        public int code() {
            return INSERT_MANY;
        }

        @Override
        public boolean keepsEveryVersion() {
            return true;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.varint(inserts.size());
            for (Insert insert : inserts) insert.writeTo(out);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            for (Insert insert : inserts) insert.applyTo(page);
        }

        @Override
        public String describe() {
            return "insert " + inserts.size() + " index entries";
        }
    }

    /** Logged as a bitmap (2+n) of a leaf's entries, lowest bit first. */
    record Remove(BitSet indexes) implements PageChange {
        @Override
        public int code() {
            return REMOVE;
        }

        @Override
        public void writeTo(ByteWriter out) {
            byte[] bitmap = indexes.toByteArray();
            out.u16(bitmap.length);
            out.bytes(bitmap);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            new TreePage(page).remove(indexes);
        }

        @Override
        public String describe() {
            return "remove " + indexes.cardinality() + " index entries";
        }
    }
}
