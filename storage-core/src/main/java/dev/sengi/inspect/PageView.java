package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.TreePage;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.PageHeader;
import dev.sengi.verify.PageCheck;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One page, taken apart on demand. Nothing here fails or loops, whatever the bytes. */
public final class PageView {
    private final RelationFile relation;
    private final Outcomes outcomes;
    private final int number;
    /** Null if the file holds nothing for the page. */
    private final @Nullable ByteBuffer bytes;

    private final @Nullable String fault;
    private final @Nullable String remark;

    /** What the page says that it is. */
    public enum Kind {
        HEAP,
        LEAF,
        INNER,
        FREE,
        ABSENT,
        UNKNOWN
    }

    /**
     * How a page's room is spent. Redirects count as live, and dead slots as dead.
     *
     * @param items slots or entries
     * @param liveRows live tuples that are not chunks
     */
    public record Usage(int items, int liveRows, int deadRows, int liveBytes, int deadBytes, int freeBytes) {}

    PageView(
            RelationFile relation,
            Outcomes outcomes,
            int number,
            @Nullable ByteBuffer bytes,
            @Nullable String fault,
            @Nullable String remark) {
        this.relation = relation;
        this.outcomes = outcomes;
        this.number = number;
        this.bytes = bytes;
        this.fault = fault;
        this.remark = remark;
    }

    public RelationFile relation() {
        return relation;
    }

    public int number() {
        return number;
    }

    /** The first thing that is wrong with it. */
    public @Nullable String fault() {
        return fault;
    }

    /** How it stands to the log. */
    public @Nullable String remark() {
        return remark;
    }

    /** What the page says that it is. */
    public Kind kind() {
        if (bytes == null) return Kind.ABSENT;
        return switch (PageHeader.kind(bytes)) {
            case PageHeader.HEAP, PageHeader.FORMAT_ONE_HEAP -> Kind.HEAP;
            case PageHeader.BTREE -> node().level() == 0 ? Kind.LEAF : Kind.INNER;
            case PageHeader.FREE -> Kind.FREE;
            default -> Kind.UNKNOWN;
        };
    }

    /** Whether it is a leaf or an inner page. */
    public boolean isInTree() {
        return kind() == Kind.LEAF || kind() == Kind.INNER;
    }

    /** Null for an absent page. */
    public @Nullable Long lsn() {
        return bytes == null ? null : PageHeader.lsn(bytes);
    }

    /** How many slots or entries the page says that it has. Only for a heap page, or one that {@link #isInTree}. */
    public int statedItems() {
        return isInTree() ? node().count() : heap().slotCount();
    }

    /** 0 for a leaf. Only for a page that {@link #isInTree}. */
    public int level() {
        return node().level();
    }

    /** The next page on the same level of the tree; null if there is none. */
    public @Nullable Integer rightSibling() {
        return isInTree() && node().right() != TreePage.NO_PAGE ? node().right() : null;
    }

    /** An inner page's child for all that is below its first entry. */
    public int firstChild() {
        return node().child(0);
    }

    /** Fields that cover the page once, in order; none for an absent page. */
    public List<LabelledField> fields() {
        return bytes == null ? List.of() : PageFields.of(this, bytes);
    }

    /** A copy of the bytes of one of its {@link #fields}. */
    public byte[] bytesOf(LabelledField field) {
        byte[] copy = new byte[field.length()];
        requireNonNull(bytes).get(field.offset(), copy);
        return copy;
    }

    private TreePage node() {
        return new TreePage(requireNonNull(bytes));
    }

    private HeapPage heap() {
        return new HeapPage(requireNonNull(bytes));
    }

    /** A heap page's slots; none for any other page. Rows are decoded only if asked. */
    public List<Slot> slots(boolean withValues) {
        if (kind() != Kind.HEAP) return List.of();
        HeapPage page = heap();
        return IntStream.range(0, PageCheck.slotsThatFit(page))
                .mapToObj(slot -> Slot.read(page, number, slot, outcomes, withValues))
                .toList();
    }

    /** An index page's entries; none for any other page. */
    public List<TreeEntry> entries() {
        return IntStream.range(0, entryCount()).mapToObj(this::entry).toList();
    }

    private int entryCount() {
        return isInTree() ? PageCheck.entriesThatFit(node()) : 0;
    }

    private TreeEntry entry(int position) {
        return TreeEntry.read(node(), position, relation);
    }

    /** Counts the page's contents. */
    public Usage usage() {
        if (isInTree()) {
            int free = withinPage(node().freeBytes());
            return new Usage(entryCount(), 0, 0, PageHeader.PAGE_BYTES - free, 0, free);
        }
        if (kind() != Kind.HEAP) return new Usage(0, 0, 0, 0, 0, kind() == Kind.FREE ? PageHeader.PAGE_BYTES : 0);
        List<Slot> slots = slots(false);
        int liveRows = 0;
        int deadRows = 0;
        int deadBytes = 0;
        for (Slot slot : slots) {
            boolean dead = slot.state().startsWith("dead");
            if (dead) deadBytes += HeapPage.SLOT_BYTES + (slot.version() == null ? 0 : slot.length());
            if (slot.version() == null || !heap().isRow(slot.number())) continue;
            if (dead) deadRows++;
            else if (slot.state().equals("live")) liveRows++;
        }
        int free = withinPage(heap().freeBytes());
        deadBytes = Math.min(deadBytes, PageHeader.PAGE_BYTES - free);
        return new Usage(slots.size(), liveRows, deadRows, PageHeader.PAGE_BYTES - free - deadBytes, deadBytes, free);
    }

    private static int withinPage(int bytes) {
        return Math.max(0, Math.min(PageHeader.PAGE_BYTES, bytes));
    }
}
