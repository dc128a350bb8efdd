package dev.sengi.verify;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreePage;
import dev.sengi.buffer.PageFile;
import dev.sengi.page.PageHeader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Walks a tree from its root, checking levels, order, bounds and links, and that each page is in it or free. */
final class TreeCheck {
    private static final int UNKNOWN = -1;

    private final PageFile file;
    private final CheckScope scope;
    private final Report report;
    private final BiConsumer<Integer, byte[]> leafEntries;
    private final BitSet reached = new BitSet();

    /** For each level, the page that was visited last. */
    private final Map<Integer, Link> lastOnLevel = new TreeMap<>();

    private boolean whole = true;

    private record Link(int from, int to) {}

    /** Gives each leaf entry in order, with its page's number. */
    TreeCheck(PageFile file, CheckScope scope, Report report, BiConsumer<Integer, byte[]> leafEntries) {
        this.file = file;
        this.scope = scope;
        this.report = report;
        this.leafEntries = leafEntries;
    }

    /** Returns whether the tree can be searched. */
    boolean run() {
        visit(BTree.ROOT, UNKNOWN, new byte[0], null);
        boolean sawAll = whole;
        lastOnLevel.values().forEach(last -> requireLink(last, TreePage.NO_PAGE));
        for (int number = reached.nextClearBit(0);
                number < file.pageCount();
                number = reached.nextClearBit(number + 1)) {
            scope.checkCancelled().run();
            int page = number;
            report.attempt(page, () -> {
                if (PageHeader.kind(Pages.copy(file, page)) != PageHeader.FREE && sawAll)
                    report.add(page, "it is neither in the tree nor free");
            });
        }
        return whole;
    }

    /** Levels fall at each step, so the depth is bounded, and no page is entered twice. */
    private void visit(int number, int level, byte[] low, byte @Nullable [] high) {
        scope.checkCancelled().run();
        if (report.attempt(number, () -> check(number, level, low, high))) return;
        whole = false;
        lastOnLevel.keySet().removeIf(below -> below <= level);
    }

    private void check(int number, int level, byte[] low, byte @Nullable [] high) {
        if (number >= 0 && number < file.pageCount()) {
            require(!reached.get(number), number, "two pointers lead to it");
            reached.set(number);
        }
        ByteBuffer page = Pages.copy(file, number);
        Pages.requireLogged(file, number, page, scope);
        TreePage node = new TreePage(page);
        require(
                node.isInTree() && (level == UNKNOWN || node.level() == level),
                number,
                "it is not the index page that its parent points to");
        String fault = PageCheck.ofNode(page);
        if (fault != null) throw file.damaged(number, fault);
        int count = node.count();
        require(
                count == 0
                        || (Arrays.compareUnsigned(low, node.entry(0)) <= 0
                                && (high == null || Arrays.compareUnsigned(node.entry(count - 1), high) < 0)),
                number,
                "its entries are outside the range that its parent gives it");
        Link left = lastOnLevel.put(node.level(), new Link(number, node.right()));
        if (left != null) requireLink(left, number);
        if (node.level() == 0) {
            for (int i = 0; i < count; i++) leafEntries.accept(number, node.entry(i));
            return;
        }
        for (int i = 0; i <= count; i++)
            visit(node.child(i), node.level() - 1, i == 0 ? low : node.entry(i - 1), i == count ? high : node.entry(i));
    }

    private void requireLink(Link link, int neighbour) {
        if (link.to == neighbour) return;
        whole = false;
        report.add(link.from, "its right link leads to " + nameOf(link.to) + " instead of " + nameOf(neighbour));
    }

    private static String nameOf(int number) {
        return number == TreePage.NO_PAGE ? "no page" : "page " + number;
    }

    private void require(boolean holds, int number, String otherwise) {
        if (!holds) throw file.damaged(number, otherwise);
    }
}
