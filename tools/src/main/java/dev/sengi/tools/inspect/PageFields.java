package dev.sengi.tools.inspect;

import dev.sengi.btree.TreePage;
import dev.sengi.codec.RowCodec;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import dev.sengi.tools.cli.Text;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Names every byte of a page, for {@code --hex}. */
final class PageFields {
    private final ByteBuffer bytes;
    private final List<Field> found = new ArrayList<>();

    record Field(int offset, int length, String label) {}

    private PageFields(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** Fields that cover the page once, in order. Of two that overlap, the lower one is kept. */
    static List<Field> of(PageView page) {
        if (page.bytes() == null) return List.of();
        PageFields fields = new PageFields(page.bytes());
        fields.add(0, Integer.BYTES, "checksum");
        fields.add(PageHeader.LSN_OFFSET, Long.BYTES, "LSN " + page.lsn());
        fields.add(PageHeader.KIND_OFFSET, 1, "kind: " + Relation.word(page.kind()));
        if (page.kind() == PageView.Kind.HEAP) fields.addHeap(page);
        if (page.isInTree()) fields.addNode(page);
        return fields.withGaps();
    }

    private void addHeap(PageView page) {
        HeapPage heap = page.heap();
        add(HeapPage.SLOT_COUNT_OFFSET, Short.BYTES, "slots: " + heap.slotCount());
        add(HeapPage.LOWEST_TUPLE_OFFSET, Short.BYTES, "lowest tuple: " + heap.lowestTuple());
        add(HeapPage.UNUSED_COUNT_OFFSET, Short.BYTES, "unused slots: " + heap.unusedCount());
        for (Slot slot : page.slots(true)) {
            String name = "slot " + slot.number();
            String word = slot.hasBytes() ? slot.length() + " bytes at " + slot.offset() : slot.state();
            add(HeapPage.HEADER_BYTES + slot.number() * HeapPage.SLOT_BYTES, HeapPage.SLOT_BYTES, name + ": " + word);
            if (slot.version() != null) addTuple(slot, slot.version(), name + " ");
        }
    }

    private void addTuple(Slot slot, Slot.Version version, String name) {
        int at = slot.offset();
        addSpan(at + Tuple.XMIN_OFFSET, at + Tuple.XMAX_OFFSET, name + "xmin: " + version.xmin());
        addSpan(at + Tuple.XMAX_OFFSET, at + Tuple.NEXT_OFFSET, name + "xmax: " + version.xmax());
        add(at + Tuple.NEXT_OFFSET, RowId.BYTES, name + "next: " + address(version.next()));
        add(at + Tuple.CMIN_OFFSET, Integer.BYTES, name + "cmin: " + version.cmin());
        add(at + Tuple.CMAX_OFFSET, Integer.BYTES, name + "cmax: " + version.cmax());
        List<String> flags = version.flagNames();
        add(at + Tuple.FLAGS_OFFSET, 1, name + "flags: " + (flags.isEmpty() ? "none" : String.join(",", flags)));
        int start = at + Tuple.HEADER_BYTES;
        int end = at + slot.length();
        if (slot.fault() != null) {
            addSpan(start, end, name + "values: " + slot.fault());
        } else if (slot.values() == null) {
            add(start, RowId.BYTES, name + "next chunk");
            addSpan(start + RowId.BYTES, end, name + "piece of a large value");
        } else {
            List<RowCodec.Field> values = RowCodec.fields(bytes, start, end - start);
            addSpan(start, values.isEmpty() ? end : values.get(0).offset(), name + "values: " + values.size());
            for (int i = 0; i < values.size(); i++)
                add(
                        values.get(i).offset(),
                        values.get(i).length(),
                        name + "value " + (i + 1) + ": "
                                + Shown.value(values.get(i).value()));
        }
    }

    private void addNode(PageView page) {
        TreePage node = page.node();
        add(TreePage.LEVEL_OFFSET, 1, "level: " + node.level());
        add(TreePage.COUNT_OFFSET, Short.BYTES, "entries: " + node.count());
        add(TreePage.LOWEST_BODY_OFFSET, Short.BYTES, "lowest body: " + node.lowestBody());
        add(TreePage.PREFIX_LENGTH_OFFSET, Short.BYTES, "prefix length: " + node.prefixLength());
        add(TreePage.RIGHT_OFFSET, Integer.BYTES, "right sibling: " + node.right());
        add(TreePage.FIRST_CHILD_OFFSET, Integer.BYTES, "first child: " + node.child(0));
        add(PageHeader.PAGE_BYTES - node.prefixLength(), node.prefixLength(), "prefix of every entry");
        for (TreeEntry entry : page.entries()) {
            int i = entry.number();
            String name = "entry " + i + " ";
            int rest = TreePage.restBytes(node.suffixLength(i));
            add(TreePage.slotAt(i), TreePage.HEAD_BYTES, name + "head: " + entry.contents());
            addSpan(
                    TreePage.slotAt(i) + TreePage.HEAD_BYTES,
                    TreePage.slotAt(i + 1),
                    name + "body at " + node.bodyOffset(i) + ", length " + node.suffixLength(i));
            Long target = entry.target();
            add(
                    node.bodyOffset(i),
                    rest,
                    name + "rest" + (node.level() == 0 && target != null ? ", ending in row " + address(target) : ""));
            add(node.bodyOffset(i) + rest, node.bodyLength(i) - rest, name + "child: " + target);
        }
    }

    private static String address(long rowId) {
        return rowId == RowId.NONE ? "none" : RowId.toString(rowId);
    }

    private void addSpan(int start, int end, String label) {
        add(start, end - start, label);
    }

    private void add(int offset, int length, String label) {
        if (offset >= 0 && length > 0 && offset + length <= PageHeader.PAGE_BYTES)
            found.add(new Field(offset, length, label));
    }

    private List<Field> withGaps() {
        found.sort(Comparator.comparingInt(Field::offset));
        List<Field> fields = new ArrayList<>();
        int end = 0;
        for (Field field : found) {
            if (field.offset < end) continue;
            if (field.offset > end) fields.add(gap(end, field.offset));
            fields.add(field);
            end = field.offset + field.length;
        }
        if (end < PageHeader.PAGE_BYTES) fields.add(gap(end, PageHeader.PAGE_BYTES));
        return fields;
    }

    private static Field gap(int start, int end) {
        return new Field(start, end - start, "not in use: " + Text.count(end - start, "byte"));
    }
}
