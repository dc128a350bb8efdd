package dev.sengi.inspect;

import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.type.LargeValue;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One slot of a heap page.
 *
 * @param state live, dead or unknown for a tuple; else unused, dead slot, redirect or unreadable
 * @param length a tuple's bytes
 * @param next the row's next version, or where a redirect leads
 * @param values as stored, with those of dropped columns and with {@link ValuePointer}s; null if they were not read
 * @param contents the values in words, or why they cannot be read; null if there is nothing to say
 */
public record Slot(
        int number,
        String state,
        int offset,
        int length,
        @Nullable RowAddress next,
        @Nullable Version version,
        @Nullable List<@Nullable Object> values,
        @Nullable String contents,
        @Nullable String fault) {
    /** A tuple's header, with how its transactions ended. */
    public record Version(
            long xmin,
            String xminOutcome,
            long xmax,
            @Nullable String xmaxOutcome,
            int cmin,
            int cmax,
            List<String> flagNames) {}

    static Slot read(HeapPage page, int pageNumber, int slot, Outcomes outcomes, boolean withValues) {
        int at = page.offset(slot);
        int length = page.length(slot);
        String empty = page.emptyState(slot);
        if (empty != null) {
            RowAddress target = page.isRedirect(slot) ? new RowAddress(pageNumber, length) : null;
            return new Slot(slot, empty, at, length, target, null, null, null, null);
        }
        if (!PageCheck.isTupleInPage(page, slot)) {
            String fault = "no tuple can lie there";
            return new Slot(slot, "unreadable", at, length, null, null, null, "! " + fault, fault);
        }
        Version version = version(page.bytes(), at, outcomes);
        String state = outcomes.ofTuple(version.xmin, version.xmax);
        long nextId = Tuple.next(page.bytes(), at);
        RowAddress next = nextId == RowId.NONE ? null : RowAddress.of(nextId);
        if (!withValues || !page.isRow(slot)) return new Slot(slot, state, at, length, next, version, null, null, null);
        List<@Nullable Object> values = new ArrayList<>();
        String fault = Damage.in(() -> values.addAll(Arrays.asList(page.values(slot))));
        if (fault != null) return new Slot(slot, state, at, length, next, version, null, "! " + fault, fault);
        String contents = Shown.row(values);
        values.replaceAll(value -> value instanceof LargeValue large ? ValuePointer.to(large) : value);
        return new Slot(slot, state, at, length, next, version, values, contents, null);
    }

    private static Version version(ByteBuffer page, int at, Outcomes outcomes) {
        long xmin = Tuple.xmin(page, at);
        long xmax = Tuple.xmax(page, at);
        return new Version(
                xmin,
                outcomes.of(xmin),
                xmax,
                xmax == 0 ? null : outcomes.of(xmax),
                Tuple.command(page, at),
                xmax == 0 ? 0 : Tuple.command(page, at),
                Tuple.flagNames(page, at));
    }

    /** Whether it takes up room beyond the slot itself, or claims to. */
    public boolean hasBytes() {
        return version != null || fault != null;
    }
}
