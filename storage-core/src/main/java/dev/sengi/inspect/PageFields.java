package dev.sengi.inspect;

import dev.sengi.btree.TreePage;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.LargeValues;
import dev.sengi.heap.Tuple;
import dev.sengi.page.FieldVisitor;
import dev.sengi.page.PageHeader;
import dev.sengi.type.RowCodec;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names every byte of a page, by asking each layout in it for its fields. */
final class PageFields implements FieldVisitor {
    private final List<LabelledField> found = new ArrayList<>();

    private PageFields() {}

    /** Fields that cover the page once, in order. Of two that overlap, the lower one is kept. */
    static List<LabelledField> of(PageView page, ByteBuffer bytes) {
        PageFields fields = new PageFields();
        PageHeader.describe(bytes, RelationFile.word(page.kind()), fields);
        if (page.kind() == PageView.Kind.HEAP) fields.addHeap(new HeapPage(bytes), page.slots(true));
        if (page.isInTree()) fields.addNode(new TreePage(bytes), page.entries());
        return fields.withGaps();
    }

    private void addHeap(HeapPage heap, List<Slot> slots) {
        heap.describeHeader(this);
        for (Slot slot : slots) {
            heap.describeSlot(slot.number(), this);
            if (slot.version() != null) addTuple(heap, slot);
        }
    }

    private void addTuple(HeapPage heap, Slot slot) {
        String name = "slot " + slot.number();
        Tuple.describe(heap.bytes(), slot.offset(), name, this);
        int start = heap.payloadOffset(slot.number());
        int length = heap.payloadBytes(slot.number());
        if (slot.fault() != null) {
            visit(name + " values", start, length, slot.fault());
        } else if (slot.values() == null) {
            LargeValues.describeChunk(heap, slot.number(), name, this);
        } else {
            List<RowCodec.Field> values = RowCodec.fields(heap.bytes(), start, length);
            visit(
                    name + " values",
                    start,
                    values.isEmpty() ? length : values.get(0).offset() - start,
                    values.size());
            for (int i = 0; i < values.size(); i++) {
                RowCodec.Field value = values.get(i);
                visit(name + " value " + (i + 1), value.offset(), value.length(), Shown.value(value.value()));
            }
        }
    }

    private void addNode(TreePage node, List<TreeEntry> entries) {
        node.describeHeader(this);
        for (TreeEntry entry : entries) node.describeEntry(entry.number(), entry.contents(), entry.target(), this);
    }

    @Override
    public void visit(String name, int offset, int length, @Nullable Object value, String label) {
        if (offset >= 0 && length > 0 && offset + length <= PageHeader.PAGE_BYTES)
            found.add(new LabelledField(name, offset, length, value, label));
    }

    private List<LabelledField> withGaps() {
        found.sort(Comparator.comparingInt(LabelledField::offset));
        List<LabelledField> fields = new ArrayList<>();
        int end = 0;
        for (LabelledField field : found) {
            if (field.offset() < end) continue;
            if (field.offset() > end) fields.add(gap(end, field.offset()));
            fields.add(field);
            end = field.offset() + field.length();
        }
        if (end < PageHeader.PAGE_BYTES) fields.add(gap(end, PageHeader.PAGE_BYTES));
        return fields;
    }

    private static LabelledField gap(int start, int end) {
        return new LabelledField(
                "not in use", start, end - start, null, "not in use: " + Shown.count(end - start, "byte"));
    }
}
