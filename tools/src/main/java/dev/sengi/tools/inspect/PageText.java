package dev.sengi.tools.inspect;

import dev.sengi.inspect.PageView;
import dev.sengi.inspect.RelationFile;
import dev.sengi.inspect.Slot;
import dev.sengi.inspect.TreeEntry;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import java.io.PrintWriter;

/** Pages as text. */
final class PageText {
    private PageText() {}

    static TextTable summaries(PrintWriter out) {
        return new TextTable(out, "page", "kind", "lsn", "items", "live", "dead", "level", "right", "free", "remark");
    }

    static void summarize(PageView page, TextTable table) {
        PageView.Usage usage = page.usage();
        boolean heap = page.kind() == PageView.Kind.HEAP;
        table.row(
                page.number(),
                RelationFile.word(page.kind()),
                page.lsn(),
                usage.items(),
                heap ? usage.liveRows() : null,
                heap ? usage.deadRows() : null,
                page.isInTree() ? page.level() : null,
                page.rightSibling(),
                usage.freeBytes(),
                page.fault() != null ? "! " + page.fault() : page.remark());
    }

    static void print(PageView page, boolean hex, PrintWriter out) {
        out.println(Text.printable("Page %s of %s (%s): %s"
                .formatted(
                        page.number(), page.relation().title(), page.relation().file(), header(page))));
        if (page.fault() != null) out.println("! " + Text.printable(page.fault()));
        if (page.remark() != null) out.println("(" + page.remark() + ")");
        if (hex) HexDump.print(page, out);
        else if (page.kind() == PageView.Kind.HEAP) printSlots(page, out);
        else if (page.isInTree()) printEntries(page, out);
    }

    private static String header(PageView page) {
        String header = RelationFile.word(page.kind());
        if (page.kind() == PageView.Kind.ABSENT) return header;
        header += ", LSN " + page.lsn();
        String free = ", " + Text.count(page.usage().freeBytes(), "byte") + " free";
        if (page.kind() == PageView.Kind.HEAP) return header + ", " + Text.count(page.statedItems(), "slot") + free;
        if (!page.isInTree()) return header;
        Integer right = page.rightSibling();
        return header + ", level " + page.level() + ", " + Text.count(page.statedItems(), "entry", "entries") + free
                + (right == null ? ", no right sibling" : ", right sibling " + right);
    }

    private static void printSlots(PageView page, PrintWriter out) {
        try (TextTable table =
                new TextTable(out, "slot", "state", "offset", "bytes", "xmin", "xmax", "next", "flags", "values")) {
            for (Slot slot : page.slots(true)) {
                Slot.Version version = slot.version();

                table.row(
                        slot.number(),
                        slot.state(),
                        slot.hasBytes() ? slot.offset() : null,
                        slot.hasBytes() ? slot.length() : null,
                        version == null ? null : version.xmin() + " " + version.xminOutcome(),
                        version == null || version.xmax() == 0 ? null : version.xmax() + " " + version.xmaxOutcome(),
                        slot.next(),
                        version == null ? null : String.join(",", version.flagNames()),
                        slot.contents());
            }
        }
    }

    private static void printEntries(PageView page, PrintWriter out) {
        boolean leaf = page.kind() == PageView.Kind.LEAF;
        try (TextTable table = new TextTable(out, "entry", leaf ? "row" : "child", leaf ? "key" : "keys from")) {
            if (!leaf) table.row(null, page.firstChild(), "the lowest");
            for (TreeEntry entry : page.entries()) table.row(entry.number(), entry.target(), entry.contents());
        }
    }
}
