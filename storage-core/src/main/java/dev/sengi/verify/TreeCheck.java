package dev.sengi.verify;

import dev.sengi.btree.BTree;
import dev.sengi.btree.Node;
import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Walks a tree from its root, checking levels, order, bounds and links, and that each page is in it or free. */
final class TreeCheck {
    private static final int UNKNOWN = -1;

    private final PageFile file;
    private final Report report;
    private final Runnable betweenPages;
    private final BiConsumer<Integer, byte[]> leafEntries;
    private final BitSet reached = new BitSet();
    /** For each level, the page that the last one visited links to. */
    private final Map<Integer, Integer> expectedNext = new HashMap<>();

    /** Gives each leaf entry in order, with its page's number. */
    TreeCheck(PageFile file, Report report, Runnable betweenPages, BiConsumer<Integer, byte[]> leafEntries) {
        this.file = file;
        this.report = report;
        this.betweenPages = betweenPages;
        this.leafEntries = leafEntries;
    }

    void run() {
        visit(BTree.ROOT, UNKNOWN, new byte[0], null);
        boolean whole = report.isClean();
        expectedNext.forEach((level, next) -> {
            if (whole && next != Node.NO_PAGE) report.add(next, "the last page of level " + level + " links to it");
        });
        for (int number = reached.nextClearBit(0);
                number < file.pageCount();
                number = reached.nextClearBit(number + 1)) {
            int page = number;
            report.attempt(page, () -> {
                if (PageHeader.kind(copy(page)) != PageHeader.FREE && whole)
                    report.add(page, "it is neither in the tree nor free");
            });
        }
    }

    private void visit(int number, int level, byte[] low, byte @Nullable [] high) {
        betweenPages.run();
        if (!report.attempt(number, () -> check(number, level, low, high))) expectedNext.clear();
    }

    private void check(int number, int level, byte[] low, byte @Nullable [] high) {
        if (number >= 0 && number < file.pageCount()) {
            require(!reached.get(number), number, "two pointers lead to it");
            reached.set(number);
        }
        Node node = new Node(copy(number));
        require(
                node.isInTree() && (level == UNKNOWN || node.level() == level),
                number,
                "it is not the index page that its parent points to");
        require(node.freeBytes() >= 0, number, "its slots overlap its entries");
        Integer expected = expectedNext.put(node.level(), node.right());
        if (expected != null && expected != number)
            report.add(number, "its left neighbour links to page " + expected + " instead");
        List<byte[]> entries = new ArrayList<>();
        for (int i = 0; i < node.count(); i++) {
            byte[] entry = node.entry(i);
            require(
                    entry.length <= BTree.MAX_KEY_BYTES + RowId.BYTES
                            && (node.level() > 0 || entry.length > RowId.BYTES),
                    number,
                    "entry " + i + " has an impossible length");
            require(
                    i == 0 || Arrays.compareUnsigned(entries.get(i - 1), entry) < 0,
                    number,
                    "entry " + i + " is out of order");
            require(
                    Arrays.compareUnsigned(low, entry) <= 0
                            && (high == null || Arrays.compareUnsigned(entry, high) < 0),
                    number,
                    "entry " + i + " is outside the range that its parent gives it");
            entries.add(entry);
        }
        if (node.level() == 0) {
            entries.forEach(entry -> leafEntries.accept(number, entry));
            return;
        }
        for (int i = 0; i <= entries.size(); i++)
            visit(
                    node.child(i),
                    node.level() - 1,
                    i == 0 ? low : entries.get(i - 1),
                    i == entries.size() ? high : entries.get(i));
    }

    private ByteBuffer copy(int number) {
        Page page = file.latchShared(number);
        try {
            return ByteBuffer.wrap(PageHeader.copyOf(page.bytes()));
        } finally {
            page.unlatchShared();
        }
    }

    private void require(boolean holds, int number, String otherwise) {
        if (!holds) throw file.damaged(number, otherwise);
    }
}
