package dev.sengi.tools.report;

import dev.sengi.inspect.PageView;
import dev.sengi.inspect.RelationFile;
import dev.sengi.inspect.Slot;
import dev.sengi.inspect.TreeEntry;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.inspect.PageJson;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A page as {@code report.js} reads it. Arrays stand in for objects, since there is one for every slot. */
final class PageData {
    private static final int MAX_VALUE_CHARACTERS = 200;
    private static final int NO_SIBLING = 0;

    private PageData() {}

    /** Kind, whether it is damaged, level, items, live and dead rows, and live, dead and free bytes. */
    static List<Object> summary(PageView page) {
        PageView.Usage usage = page.usage();
        return List.of(
                RelationFile.word(page.kind()),
                page.fault() == null ? 0 : 1,
                page.isInTree() ? page.level() : 0,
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
                    "slots", page.slots(withValues).stream().map(PageData::slot).toList());
        if (page.isInTree()) contents.put("right", Objects.requireNonNullElse(page.rightSibling(), NO_SIBLING));
        if (page.kind() == PageView.Kind.INNER) contents.put("firstChild", page.firstChild());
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
    private static List<@Nullable Object> slot(Slot slot) {
        List<@Nullable Object> fields = new ArrayList<>();
        fields.add(slot.state());
        fields.add(PageJson.address(slot.next()));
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
        fields.add(leaf ? PageJson.address(entry.row()) : entry.child());
        fields.add(withValues ? shown(entry.contents()) : null);
        return fields;
    }

    private static @Nullable String shown(@Nullable String text) {
        return text == null ? null : Text.printable(Text.abbreviate(text, MAX_VALUE_CHARACTERS));
    }
}
