package dev.sengi.btree;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageWriter;
import dev.sengi.page.PageHeader;
import dev.sengi.sort.ByteSorter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills a new, empty file with a tree, from the bottom up. Nobody else may use the file until it is done. */
public final class TreeBuilder {
    /** Leaves a little room, so that the first inserts do not split every page. */
    private static final int FILL_BYTES = PageHeader.PAGE_BYTES * 93 / 100;

    private static final long SEPARATOR_MEMORY_BYTES = 4 << 20;

    private final PageFile file;
    private final PageWriter writer;
    private final Runnable betweenPages;

    private TreeBuilder(PageFile file, PageWriter writer, Runnable betweenPages) {
        this.file = file;
        this.writer = writer;
        this.betweenPages = betweenPages;
    }

    /** Gives the file an empty root, unless it has one. */
    public static void format(PageFile file, PageWriter writer) {
        if (file.pageCount() == 0)
            file.extend(writer, new TreePageContent(0, TreePage.NO_PAGE).pack(TreePage.NO_PAGE))
                    .unlatchExclusive();
    }

    /** Takes entries in ascending order, and then null. */
    public static void build(
            PageFile file, Supplier<byte @Nullable []> entries, PageWriter writer, Runnable betweenPages) {
        format(file, writer);
        new TreeBuilder(file, writer, betweenPages).buildLevel(new TreePageContent(0, TreePage.NO_PAGE), entries);
    }

    /** Above the leaves each item is its child's number (4 bytes), which keeps the items in order, then a separator. */
    private void buildLevel(TreePageContent page, Supplier<byte @Nullable []> items) {
        int level = page.level;
        int firstPage = file.pageCount();

        int prefix = 0;
        int bytes = 0;
        try (ByteSorter separators = new ByteSorter(SEPARATOR_MEMORY_BYTES, betweenPages)) {
            for (byte[] item = items.get(); item != null; item = items.get()) {
                byte[] entry = level == 0 ? item : Arrays.copyOfRange(item, Integer.BYTES, item.length);
                int child =
                        level == 0 ? TreePage.NO_PAGE : ByteBuffer.wrap(item).getInt();
                page.add(entry, child);
                int shared = page.prefixLength();
                bytes = shared == prefix && page.count() > 1
                        ? bytes + TreePage.roomFor(entry.length - prefix, level)
                        : page.packedBytes();
                prefix = shared;
                if (bytes <= FILL_BYTES) continue;
                page.removeLast();
                byte[] separator = level == 0 ? TreePageContent.separator(page.entry(page.count() - 1), entry) : entry;
                int next = file.pageCount() + 1;
                append(page, next);
                byte[] above = ByteBuffer.allocate(Integer.BYTES + separator.length)
                        .putInt(next)
                        .put(separator)
                        .array();
                separators.add(above, 0, above.length);
                page.restart(child);
                if (level == 0) page.add(entry, TreePage.NO_PAGE);
                prefix = -1;
            }
            if (separators.count() == 0) {
                writeRoot(page);
            } else {
                append(page, TreePage.NO_PAGE);
                buildLevel(new TreePageContent(level + 1, firstPage), separators::next);
            }
        }
    }

    private void append(TreePageContent content, int right) {
        file.extend(writer, content.pack(right)).unlatchExclusive();
        betweenPages.run();
    }

    private void writeRoot(TreePageContent content) {
        Page root = file.latchExclusive(BTree.ROOT);
        try {
            writer.perform(0, root, content.pack(TreePage.NO_PAGE));
        } finally {
            root.unlatchExclusive();
        }
    }
}
