package dev.sengi.tools.inspect;

import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One slot of a heap page.
 *
 * @param state live, dead or unknown for a tuple; else unused, dead slot, redirect or unreadable
 * @param length a tuple's bytes, or the slot that a redirect leads to
 * @param values as stored, with those of dropped columns; null if they were not read
 */
public record Slot(
        int number,
        String state,
        int offset,
        int length,
        @Nullable Version version,
        @Nullable List<@Nullable Object> values,
        @Nullable String fault) {
    private static final String REDIRECT = "redirect";

    /** A tuple's header, with how its transactions ended. */
    public record Version(
            long xmin,
            String xminOutcome,
            long xmax,
            @Nullable String xmaxOutcome,
            int cmin,
            int cmax,
            long next,
            int flags) {
        private static final Map<Integer, String> FLAG_NAMES = new TreeMap<>(Map.of(
                Tuple.HEAP_ONLY, "heap-only",
                Tuple.CHUNK, "chunk",
                Tuple.HAS_LARGE, "has-large",
                Tuple.HOT_UPDATED, "hot-updated",
                Tuple.KEY_CHANGED, "key-changed"));

        /** The flags in words. */
        public List<String> flagNames() {
            List<String> names = new ArrayList<>();
            FLAG_NAMES.forEach((flag, name) -> {
                if ((flags & flag) != 0) names.add(name);
            });
            return names;
        }
    }

    static Slot read(HeapPage page, int slot, Outcomes outcomes, boolean withValues) {
        int at = page.offset(slot);
        int length = page.length(slot);
        String empty = page.isUnused(slot)
                ? "unused"
                : page.isDead(slot) ? "dead slot" : page.isRedirect(slot) ? REDIRECT : null;
        if (empty != null) return new Slot(slot, empty, at, length, null, null, null);
        if (!PageCheck.isTupleInPage(page, slot))
            return new Slot(slot, "unreadable", at, length, null, null, "no tuple can lie there");
        ByteBuffer bytes = page.bytes();
        long xmin = Tuple.xmin(bytes, at);
        long xmax = Tuple.xmax(bytes, at);
        Version version = new Version(
                xmin,
                outcomes.of(xmin),
                xmax,
                xmax == 0 ? null : outcomes.of(xmax),
                Tuple.cmin(bytes, at),
                Tuple.cmax(bytes, at),
                Tuple.next(bytes, at),
                Tuple.flags(bytes, at));
        String state = outcomes.ofTuple(xmin, xmax);
        if (!withValues || !page.isRow(slot)) return new Slot(slot, state, at, length, version, null, null);
        List<@Nullable Object> values = new ArrayList<>();
        String fault = Damage.in(() -> values.addAll(Arrays.asList(page.values(slot))));
        return new Slot(slot, state, at, length, version, fault == null ? values : null, fault);
    }

    /** Whether it takes up room beyond the slot itself, or claims to. */
    public boolean hasBytes() {
        return version != null || fault != null;
    }

    /** The address of the row's next version, or null. */
    public @Nullable Long next(int page) {
        if (state.equals(REDIRECT)) return RowId.of(page, length);
        return version == null || version.next == RowId.NONE ? null : version.next;
    }

    /** The values, or why they cannot be read; null if there is nothing to say. */
    public @Nullable String contents() {
        return fault != null ? "! " + fault : values == null ? null : Shown.row(values);
    }
}
