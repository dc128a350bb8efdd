package dev.sengi.btree;

import dev.sengi.codec.ByteWriter;
import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/** Whole entries, one after another, to be packed into a page under the prefix that they share. */
final class TreePageContent {
    final int level;
    private final ByteWriter bytes = new ByteWriter(PageHeader.PAGE_BYTES);
    private final IntArrayList ends = new IntArrayList();

    /** One more than the entries; all 0 in a leaf. */
    private final IntArrayList children = new IntArrayList();

    TreePageContent(int level, int firstChild) {
        this.level = level;
        children.addInt(firstChild);
    }

    static TreePageContent of(TreePage node) {
        return of(node, 0, node.count());
    }

    /** Some of a page's entries, with the child before them. */
    static TreePageContent of(TreePage node, int from, int to) {
        return new TreePageContent(node.level(), node.level() == 0 ? TreePage.NO_PAGE : node.child(from))
                .addFrom(node, from, to);
    }

    TreePageContent addFrom(TreePage node, int from, int to) {
        byte[] copy = node.copy();
        for (int i = from; i < to; i++) {
            node.appendEntry(i, copy, bytes);
            endEntry(level == 0 ? TreePage.NO_PAGE : node.child(i + 1));
        }
        return this;
    }

    TreePageContent add(byte[] entry, int child) {
        bytes.bytes(entry);
        endEntry(child);
        return this;
    }

    private void endEntry(int child) {
        ends.addInt(bytes.length());
        children.addInt(child);
    }

    int count() {
        return ends.size();
    }

    byte[] entry(int index) {
        return Arrays.copyOfRange(bytes.array(), start(index), start(index + 1));
    }

    /** Where an entry begins in {@link #array}; for the count, where the last ends. */
    int start(int index) {
        return index == 0 ? 0 : ends.getInt(index - 1);
    }

    byte[] array() {
        return bytes.array();
    }

    /** The child before that entry. */
    int child(int index) {
        return children.getInt(index);
    }

    void removeLast() {
        bytes.truncate(start(count() - 1));
        children.removeAt(count());
        ends.removeAt(count() - 1);
    }

    /** Empties it for the next page. */
    void restart(int firstChild) {
        bytes.reset();
        ends.clear();
        children.clear();
        children.addInt(firstChild);
    }

    int prefixLength() {
        if (count() < 2) return 0;
        return Arrays.mismatch(bytes.array(), 0, start(1), bytes.array(), start(count() - 1), bytes.length());
    }

    int packedBytes() {
        int prefix = prefixLength();
        int total = TreePage.HEADER_BYTES + prefix;
        for (int i = 0; i < count(); i++) total += TreePage.roomFor(start(i + 1) - start(i) - prefix, level);
        return total;
    }

    boolean fits() {
        return packedBytes() <= PageHeader.PAGE_BYTES;
    }

    Rewrite pack(int right) {
        if (!fits())
            throw new IllegalStateException("Index entries of " + packedBytes() + " bytes were meant for one page");
        return TreePage.pack(this, right);
    }

    /** The shortest string above {@code left} and not above {@code right}. */
    static byte[] separator(byte[] left, byte[] right) {
        return Arrays.copyOf(right, commonLength(left, right) + 1);
    }

    static int commonLength(byte[] first, byte[] second) {
        int mismatch = Arrays.mismatch(first, second);
        return mismatch < 0 ? first.length : mismatch;
    }
}
