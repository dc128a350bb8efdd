package dev.sengi.tools.report;

import dev.sengi.tools.cli.Text;
import dev.sengi.tools.inspect.PageJson;
import dev.sengi.tools.inspect.PageView;
import dev.sengi.tools.inspect.Relation;
import dev.sengi.tools.inspect.Slot;
import dev.sengi.tools.inspect.TreeEntry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A page as {@code report.js} reads it. Arrays stand in for objects, since there is one for every slot. */
final class PageData {
    private static final int MAX_VALUE_CHARACTERS = 200;

    private PageData() {}

    /** Kind, whether it is damaged, level, items, live and dead rows, and live, dead and free bytes. */
    static List<Object> summary(PageView page) {
        PageView.Usage usage = page.usage();
        return List.of(
                Relation.word(page.kind()),
                page.fault() == null ? 0 : 1,
                page.isInTree() ? page.node().level() : 0,
                usage.items(),
                usage.liveRows(),
                usage.deadRows(),
                usage.liveBytes(),
                usage.deadBytes(),
                usage.freeBytes());
    }

    static Map<String, @Nullable Object> contents(PageView page, boolean withValues) {
        Map<String, @Nullable Object> contents = new LinkedHashMap<>();
        contents.put("lsn", page.lsn());
        contents.put("fault", page.fault());
        contents.put("remark", page.remark());
        if (page.kind() == PageView.Kind.HEAP)
            contents.put(
                    "slots",
                    page.slots(withValues).stream()
                            .map(slot -> slot(slot, page.number()))
                            .toList());
        if (page.isInTree()) contents.put("right", page.node().right());
        if (page.kind() == PageView.Kind.INNER)
            contents.put("firstChild", page.node().child(0));
        // The way down the tree is always there; of the leaves, which are as many as the rows, only those asked for.
        if (page.kind() == PageView.Kind.INNER || (page.isInTree() && withValues)) {
            boolean leaf = page.kind() == PageView.Kind.LEAF;
            contents.put(
                    "entries",
                    page.entries().stream()
                            .map(entry -> entry(entry, leaf, withValues))
                            .toList());
        }
        return contents;
    }

    /** State, next version, values; then for a tuple its length, xmin and xmax with their outcomes, and flags. */
    private static List<@Nullable Object> slot(Slot slot, int page) {
        List<@Nullable Object> fields = new ArrayList<>();
        fields.add(slot.state());
        fields.add(PageJson.address(slot.next(page)));
        fields.add(shown(slot.contents()));
        Slot.Version version = slot.version();
        if (version != null) {
            fields.addAll(List.of(slot.length(), version.xmin(), version.xminOutcome(), version.xmax()));
            fields.add(version.xmaxOutcome());
            fields.add(String.join(" ", version.flagNames()));
        }
        return fields;
    }

    /** The row's address or the child, and the key. */
    private static List<@Nullable Object> entry(TreeEntry entry, boolean leaf, boolean withValues) {
        List<@Nullable Object> fields = new ArrayList<>();
        fields.add(leaf ? PageJson.address(entry.target()) : entry.target());
        fields.add(withValues ? shown(entry.contents()) : null);
        return fields;
    }

    private static @Nullable String shown(@Nullable String text) {
        return text == null ? null : Text.printable(Text.abbreviate(text, MAX_VALUE_CHARACTERS));
    }
}
