package dev.sengi.btree;

import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;

/** A page's entries, unpacked so that they can be split, joined or packed under another prefix. */
final class TreePageContent {
    final int level;
    final List<byte[]> entries = new ArrayList<>();
    /** One more than the entries; all 0 in a leaf. */
    final IntArrayList children = new IntArrayList();

    TreePageContent(int level, int firstChild) {
        this.level = level;
        children.addInt(firstChild);
    }

    static TreePageContent of(TreePage node) {
        boolean leaf = node.level() == 0;
        TreePageContent content = new TreePageContent(node.level(), node.child(0));
        for (int i = 0; i < node.count(); i++) content.add(node.entry(i), leaf ? TreePage.NO_PAGE : node.child(i + 1));
        return content;
    }

    int count() {
        return entries.size();
    }

    void add(byte[] entry, int child) {
        entries.add(entry);
        children.addInt(child);
    }

    void insert(int index, byte[] entry, int child) {
        entries.add(index, entry);
        children.addInt(index + 1, child);
    }

    void remove(int index) {
        entries.remove(index);
        children.removeAt(index + 1);
    }

    TreePageContent part(int from, int to) {
        TreePageContent part = new TreePageContent(level, children.getInt(from));
        for (int i = from; i < to; i++) part.add(entries.get(i), children.getInt(i + 1));
        return part;
    }

    int prefixLength() {
        return count() < 2 ? 0 : commonLength(entries.get(0), entries.get(count() - 1));
    }

    int packedBytes() {
        int prefix = prefixLength();
        int bytes = TreePage.HEADER_BYTES + prefix;
        for (byte[] entry : entries) bytes += TreePage.roomFor(entry.length - prefix, level);
        return bytes;
    }

    boolean fits() {
        return packedBytes() <= PageHeader.PAGE_BYTES;
    }

    Rewrite pack(int right) {
        if (!fits())
            throw new IllegalStateException("Index entries of " + packedBytes() + " bytes were meant for one page");
        int prefix = prefixLength();
        TreePage node =
                TreePage.blank(level, right, children.getInt(0), prefix == 0 ? new byte[0] : entries.get(0), prefix);
        for (int i = 0; i < count(); i++) node.insert(i, entries.get(i), prefix, children.getInt(i + 1));
        return node.asRewrite();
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
