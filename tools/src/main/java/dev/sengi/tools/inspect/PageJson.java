package dev.sengi.tools.inspect;

import dev.sengi.inspect.LabelledField;
import dev.sengi.inspect.PageView;
import dev.sengi.inspect.RelationFile;
import dev.sengi.inspect.RowAddress;
import dev.sengi.inspect.Slot;
import dev.sengi.inspect.TreeEntry;
import dev.sengi.inspect.ValuePointer;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.type.Values;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pages, and the values in them, as JSON. */
public final class PageJson {
    private PageJson() {}

    static void write(PageView page, boolean contents, boolean hex, JsonWriter json) {
        PageView.Usage usage = page.usage();
        json.beginObject()
                .field("page", page.number())
                .field("kind", RelationFile.word(page.kind()))
                .field("lsn", page.lsn())
                .field("items", usage.items())
                .field("freeBytes", usage.freeBytes())
                .field("fault", page.fault())
                .field("remark", page.remark());
        if (page.kind() == PageView.Kind.HEAP) {
            json.field("live", usage.liveRows()).field("dead", usage.deadRows());
            if (contents) writeSlots(page, json);
        } else if (page.isInTree()) {
            json.field("level", page.level()).field("right", page.rightSibling());
            if (contents) writeEntries(page, json);
        }
        if (hex) writeFields(page, json);
        json.end();
    }

    private static void writeSlots(PageView page, JsonWriter json) {
        json.name("slots").beginArray();
        for (Slot slot : page.slots(true)) {
            json.beginObject().field("slot", slot.number()).field("state", slot.state());
            if (slot.hasBytes()) json.field("offset", slot.offset()).field("bytes", slot.length());
            Slot.Version version = slot.version();
            if (version != null) {
                json.field("xmin", version.xmin())
                        .field("xminOutcome", version.xminOutcome())
                        .field("xmax", version.xmax())
                        .field("xmaxOutcome", version.xmaxOutcome())
                        .field("cmin", version.cmin())
                        .field("cmax", version.cmax())
                        .field("flags", version.flagNames());
            }
            json.field("next", address(slot.next()));
            if (slot.values() != null) writeValues(slot.values(), json.name("values"));
            if (slot.fault() != null) json.field("fault", slot.fault());
            json.end();
        }
        json.end();
    }

    private static void writeEntries(PageView page, JsonWriter json) {
        boolean leaf = page.kind() == PageView.Kind.LEAF;
        if (!leaf) json.field("firstChild", page.firstChild());
        json.name("entries").beginArray();
        for (TreeEntry entry : page.entries()) {
            json.beginObject().field("entry", entry.number());
            if (leaf) json.field("row", address(entry.row()));
            else json.field("child", entry.child());
            if (entry.key() != null) writeValues(entry.key(), json.name("key"));
            else json.field("keyBytes", entry.keyBytes());
            if (entry.fault() != null) json.field("fault", entry.fault());
            json.end();
        }
        json.end();
    }

    private static void writeFields(PageView page, JsonWriter json) {
        json.name("fields").beginArray();
        for (LabelledField field : page.fields()) {
            json.beginObject()
                    .field("offset", field.offset())
                    .field("label", field.label())
                    .field("hex", HexFormat.of().formatHex(page.bytesOf(field)))
                    .end();
        }
        json.end();
    }

    /** Numbers, booleans and nulls as such, pointers as objects, and all else as SQL prints it. */
    private static void writeValues(List<@Nullable Object> values, JsonWriter json) {
        json.beginArray();
        for (Object value : values) {
            if (value instanceof ValuePointer large) {
                json.beginObject()
                        .field("type", large.type())
                        .field("bytes", large.bytes())
                        .field("storedBytes", large.storedBytes())
                        .field("firstChunk", address(large.firstChunk()))
                        .end();
            } else {
                json.value(
                        value == null || value instanceof Number || value instanceof Boolean
                                ? value
                                : Values.toText(value));
            }
        }
        json.end();
    }

    /** A row's address as its page and its slot. */
    public static @Nullable List<Integer> address(@Nullable RowAddress row) {
        return row == null ? null : List.of(row.page(), row.slot());
    }
}
