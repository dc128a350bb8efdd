package dev.sengi.heap;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageWriter;
import dev.sengi.codec.ByteWriter;
import dev.sengi.page.PageChange;
import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.TransactionState;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Inserts, updates, deletes and locks tuples for one transaction. It never waits for another; its caller does. */
public final class HeapWriter {
    /** For {@link #lock}, where the version was not reached through a link. */
    public static final long ANY_XMIN = -1;
    /** What {@link #delete} returns where the row must be waited for, or has changed. */
    public static final int REFUSED = -1;

    /** Inserts leave this much, so that the first update on a page can stay on it. */
    private static final int UPDATE_RESERVE_BYTES = 192;

    private final TransactionState transaction;
    private final PageWriter pages;

    /** A new version, the flags that the old one had before, and whether this transaction had made the old one. */
    public record Updated(long rowId, boolean heapOnly, int oldFlags, boolean replacedOwn) {}

    public HeapWriter(TransactionState transaction, PageWriter pages) {
        this.transaction = transaction;
        this.pages = pages;
    }

    public long insert(Heap heap, int command, int flags, ByteWriter payload) {
        return insertAs(heap, transaction.writingXid(), command, flags, payload);
    }

    /** Inserts under any id, as a table's rewrite must. */
    public long insertAs(Heap heap, long xmin, int command, int flags, ByteWriter payload) {
        Page page = latchPageWithRoom(heap, payload.length(), -1);
        try {
            int slot = new HeapPage(page.bytes()).freeSlot(0);
            heap.hints.expectChange(page.number(), PageHints.UNSETTLED);
            pages.perform(
                    xmin, page, new HeapChanges.Insert(slot, xmin, command, flags, payload.length(), payload.array()));
            return noteInserted(heap, page, slot);
        } finally {
            page.unlatchExclusive();
        }
    }

    /** Stores rows from {@code first} on, as many as one page takes, and their addresses. Returns the first that is left. */
    public int insertOnOnePage(Heap heap, int command, Payloads rows, int first, long[] rowIds) {
        long xid = transaction.writingXid();
        Page page = latchPageWithRoom(heap, rows.length(first), -1);
        try {
            HeapPage slots = new HeapPage(page.bytes());
            int room = slots.payloadRoom() - UPDATE_RESERVE_BYTES;
            int end = first;
            do room -= slots.overheadBytes() + rows.length(end++);
            while (end < rows.count() && rows.length(end) <= room);
            int[] chosen = new int[end - first];
            for (int i = 0; i < chosen.length; i++) chosen[i] = slots.freeSlot(i == 0 ? 0 : chosen[i - 1] + 1);
            heap.hints.expectChange(page.number(), PageHints.UNSETTLED);
            pages.perform(xid, page, new HeapChanges.InsertMany(xid, command, chosen, rows, first));
            for (int i = 0; i < chosen.length; i++) {
                rowIds[first + i] = RowId.of(page.number(), chosen[i]);
                heap.locks.clear(rowIds[first + i]);
            }
            heap.hints.noteChange(page.number(), new HeapPage(page.bytes()));
            return end;
        } finally {
            page.unlatchExclusive();
        }
    }

    /**
     * Returns null where the row must be waited for, or has changed.
     *
     * @param indexesUnchanged whether the new version may be heap-only
     */
    public @Nullable Updated update(
            Heap heap,
            long rowId,
            int command,
            int flags,
            TuplePatch patch,
            RowLockMode mode,
            boolean indexesUnchanged) {
        long xid = transaction.writingXid();
        Page page = heap.file.latchExclusive(RowId.page(rowId));
        Page target = page;
        try {
            if (!(claim(heap, heap.withTuple(page, rowId), rowId, mode) instanceof Claim.Granted)) return null;
            if (!makeRoom(heap, page, patch.resultBytes()))
                target = latchPageWithRoom(heap, patch.resultBytes(), page.number());
            boolean heapOnly = indexesUnchanged && target == page;
            HeapPage old = new HeapPage(page.bytes());
            int oldSlot = RowId.slot(rowId);
            int oldFlags = Tuple.flags(old.bytes(), old.offset(oldSlot));
            int slot = new HeapPage(target.bytes()).freeSlot(0);
            boolean excludesKeyShare =
                    mode == RowLockMode.UPDATE || heap.locks.isHeld(rowId, RowLockMode.UPDATE, transaction);
            int xmaxFlags = (heapOnly ? Tuple.HOT_UPDATED : 0) | (excludesKeyShare ? Tuple.KEY_CHANGED : 0);
            heap.hints.expectChange(page.number(), PageHints.UNSETTLED | PageHints.GARBAGE);
            heap.hints.expectChange(target.number(), PageHints.UNSETTLED);
            boolean replacesOwn = isOwn(old, oldSlot);
            int newFlags = heapOnly ? flags | Tuple.HEAP_ONLY : flags;
            pages.perform(
                    xid,
                    page,
                    new HeapChanges.SetXmax(
                            oldSlot,
                            xid,
                            deletingCommand(old, oldSlot, command),
                            RowId.of(target.number(), slot),
                            xmaxFlags),
                    target,
                    target == page
                            ? new HeapChanges.Patch(slot, xid, command, newFlags, oldSlot, patch)
                            : new HeapChanges.Insert(
                                    slot, xid, command, newFlags, patch.resultBytes(), patched(old, oldSlot, patch)));
            noteGarbage(heap, page, oldSlot);
            long newRowId = noteInserted(heap, target, slot);
            heap.locks.passOn(rowId, newRowId, transaction);
            return new Updated(newRowId, heapOnly, oldFlags, replacesOwn);
        } finally {
            if (target != page) target.unlatchExclusive();
            page.unlatchExclusive();
        }
    }

    private static byte[] patched(HeapPage old, int slot, TuplePatch patch) {
        byte[] payload = new byte[patch.resultBytes()];
        patch.apply(old.bytes(), old.payloadOffset(slot), ByteBuffer.wrap(payload), 0);
        return payload;
    }

    private boolean isOwn(HeapPage slots, int slot) {
        return transaction.outcomeOf(Tuple.xmin(slots.bytes(), slots.offset(slot))) == Outcome.OWN;
    }

    private int deletingCommand(HeapPage slots, int slot, int command) {
        return isOwn(slots, slot)
                ? transaction.commands.combine(Tuple.command(slots.bytes(), slots.offset(slot)), command)
                : command;
    }

    /** Returns the tuple's flags, or {@link #REFUSED}. */
    public int delete(Heap heap, long rowId, int command) {
        long xid = transaction.writingXid();
        Page page = heap.file.latchExclusive(RowId.page(rowId));
        try {
            HeapPage slots = heap.withTuple(page, rowId);
            if (!(claim(heap, slots, rowId, RowLockMode.UPDATE) instanceof Claim.Granted)) return REFUSED;
            int flags = Tuple.flags(slots.bytes(), slots.offset(RowId.slot(rowId)));
            heap.hints.expectChange(page.number(), PageHints.UNSETTLED | PageHints.GARBAGE);
            pages.perform(
                    xid,
                    page,
                    new HeapChanges.SetXmax(
                            RowId.slot(rowId),
                            xid,
                            deletingCommand(slots, RowId.slot(rowId), command),
                            RowId.NONE,
                            Tuple.KEY_CHANGED));
            noteGarbage(heap, page, RowId.slot(rowId));
            return flags;
        } finally {
            page.unlatchExclusive();
        }
    }

    /** Marks a tuple deleted under any id, as a table's rewrite must. Nobody else may be using the heap. */
    public void deleteAs(Heap heap, long xmax, int command, long rowId) {
        change(
                heap,
                rowId,
                xmax,
                new HeapChanges.SetXmax(RowId.slot(rowId), xmax, command, RowId.NONE, Tuple.KEY_CHANGED));
    }

    /** Makes such a delete an update that changed no key, whose next version is the one given. */
    public void linkAs(Heap heap, long xmax, int command, long rowId, long next) {
        change(heap, rowId, xmax, new HeapChanges.SetXmax(RowId.slot(rowId), xmax, command, next, 0));
    }

    /** Takes back this transaction's insert. */
    public void kill(Heap heap, long rowId) {
        change(heap, rowId, 0, new HeapChanges.Kill(RowId.slot(rowId)));
    }

    /** Takes back this transaction's delete or update of a version. */
    public void restore(Heap heap, long rowId) {
        change(heap, rowId, 0, new HeapChanges.SetXmax(RowId.slot(rowId), 0, 0, RowId.NONE, 0));
    }

    /** Takes the lock if the answer is {@code Granted} or {@code Carried}. The page is not changed. */
    public Claim lock(Heap heap, long rowId, long expectedXmin, RowLockMode mode) {
        long xid = transaction.xid();
        Page page = heap.file.latchExclusive(RowId.page(rowId));
        try {
            HeapPage slots = new HeapPage(page.bytes());
            int slot = RowId.slot(rowId);
            if (!slots.hasTuple(slot)) return new Claim.Vanished();
            long xmin = Tuple.xmin(slots.bytes(), slots.offset(slot));
            if ((expectedXmin != ANY_XMIN && xmin != expectedXmin) || transaction.outcomeOf(xmin) == Outcome.ABORTED)
                return new Claim.Vanished();
            Claim claim = claim(heap, slots, rowId, mode);
            boolean granted = claim instanceof Claim.Granted || claim instanceof Claim.Carried;
            if (granted && !heap.locks.isHeld(rowId, mode, transaction)) heap.locks.add(rowId, mode, xid);
            return claim;
        } finally {
            page.unlatchExclusive();
        }
    }

    private Claim claim(Heap heap, HeapPage slots, long rowId, RowLockMode mode) {
        ByteBuffer page = slots.bytes();
        int at = slots.offset(RowId.slot(rowId));
        long xmax = Tuple.xmax(page, at);
        Outcome changer = transaction.outcomeOf(xmax);
        if (changer == Outcome.OWN) return new Claim.AlreadyChanged();
        boolean carried = mode == RowLockMode.KEY_SHARE && !Tuple.has(page, at, Tuple.KEY_CHANGED);
        if (changer == Outcome.COMMITTED && !carried) return new Claim.Superseded(Tuple.next(page, at), xmax);
        long rival = changer == Outcome.RUNNING && !carried ? xmax : heap.locks.conflicting(rowId, mode, transaction);
        if (rival != 0)
            return new Claim.Busy(
                    transaction.blocker(rival), heap.locks.isHeld(rowId, RowLockMode.KEY_SHARE, transaction));
        return changer == Outcome.ABORTED ? Claim.GRANTED : new Claim.Carried(Tuple.next(page, at), xmax);
    }

    private void change(Heap heap, long rowId, long xid, PageChange change) {
        Page page = heap.file.latchExclusive(RowId.page(rowId));
        try {
            heap.withTuple(page, rowId);
            heap.hints.expectChange(page.number(), PageHints.UNSETTLED | PageHints.GARBAGE);
            page.setMemo(0);
            pages.perform(xid, page, change);
            noteGarbage(heap, page, RowId.slot(rowId));
        } finally {
            page.unlatchExclusive();
        }
    }

    /** With a page already held, whose number is given, others are only tried, so that no order is needed. */
    private Page latchPageWithRoom(Heap heap, int payloadBytes, int heldPage) {
        int wanted = Math.min(payloadBytes + UPDATE_RESERVE_BYTES, HeapPage.MAX_PAYLOAD_BYTES);
        int number = heap.insertPage;
        int searchFrom = 0;
        do {
            if (number >= 0 && number != heldPage) {
                Page page = heldPage < 0 ? heap.file.latchExclusive(number) : heap.file.tryLatchExclusive(number);
                if (page != null && keepIfRoom(heap, page, wanted)) return page;
            }
            number = heap.hints.findRoom(wanted, searchFrom);
            searchFrom = number + 1;
        } while (number >= 0);
        Page page = heap.file.extend(pages, HeapPage.EMPTY);
        heap.insertPage = page.number();
        return page;
    }

    private boolean keepIfRoom(Heap heap, Page page, int wanted) {
        boolean kept = false;
        try {
            kept = makeRoom(heap, page, wanted);
            if (!kept) heap.hints.noteChange(page.number(), new HeapPage(page.bytes()));
            else if (heap.insertPage != page.number()) heap.insertPage = page.number();
            return kept;
        } finally {
            if (!kept) page.unlatchExclusive();
        }
    }

    private boolean makeRoom(Heap heap, Page page, int payloadBytes) {
        if (hasRoom(page, payloadBytes)) return true;
        if (!heap.hints.mayHoldGarbage(page.number()) || heap.keepsDeadVersions) return false;
        long oldestDeleter = PruneHint.oldestDeleter(page);
        long horizon = heap.transactions.horizonToReach(oldestDeleter);
        if (horizon < oldestDeleter && PruneHint.hasSeen(page, heap.transactions.aborts())) return false;
        Pruner.prune(heap, page, horizon, pages, false);
        if (hasRoom(page, payloadBytes)) return true;
        Pruner.prune(heap, page, heap.transactions.recentHorizon(), pages, true);
        return hasRoom(page, payloadBytes);
    }

    private static boolean hasRoom(Page page, int payloadBytes) {
        return new HeapPage(page.bytes()).payloadRoom() >= payloadBytes;
    }

    private static long noteInserted(Heap heap, Page page, int slot) {
        long rowId = RowId.of(page.number(), slot);
        heap.hints.noteChange(page.number(), new HeapPage(page.bytes()));
        heap.locks.clear(rowId);
        return rowId;
    }

    private static void noteGarbage(Heap heap, Page page, int slot) {
        HeapPage slots = new HeapPage(page.bytes());
        heap.hints.noteChange(page.number(), slots);
        PruneHint.setOldestDeleter(page, Math.min(PruneHint.oldestDeleter(page), heap.transactions.lastCsn() + 1));
        heap.file.garbage().add(1, slots.length(slot));
    }
}
