package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteReader;
import dev.sengi.engine.DurableState;
import dev.sengi.heap.HeapChanges;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.RecordKind;
import dev.sengi.page.RowId;
import dev.sengi.txn.CommitRecords;
import dev.sengi.verify.Damage;
import dev.sengi.wal.LogEnd;
import dev.sengi.wal.LogRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the records beyond a log's damage still tell. They cannot be redone, but they show which rows were deleted. */
final class LostCommits {
    /** Stands for the inserter of a version that is older than the readable records. */
    private static final long EARLIER = 0;

    private record Address(int fileId, long rowId) {}

    /** Slots are used again, so an address alone does not name a version. */
    private record Version(Address address, long inserter) {}

    private record Ending(long xid, long next) {}

    private final Map<Address, Long> latestInserters = new HashMap<>();
    private final Map<Version, Ending> endings = new HashMap<>();
    private final Map<Long, List<Long>> savepoints = new HashMap<>();
    private final Set<Long> committed = new HashSet<>();
    private long count;

    /** Holds nothing if the log is whole. */
    LostCommits(Inspection inspection) throws IOException {
        LogEnd end = requireNonNull(inspection.logEnd());
        if (end.damage() == null) return;
        LogWalk log = new LogWalk(inspection, end.lsn());
        for (LogRecord next = log.nextRecord(); next != null; next = log.nextRecord()) {
            LogRecord record = next;
            // A senseless record tells nothing, like the damaged ones around it.
            Damage.in(() -> note(record));
        }
    }

    /** How many commits can be read. */
    long count() {
        return count;
    }

    /** Whether a lost commit deleted the row in that slot, perhaps after others had updated it. */
    boolean deleted(int fileId, HeapPage page, int number, int slot) {
        if (committed.isEmpty()) return false;
        ByteBuffer bytes = page.bytes();
        Ending onPage = new Ending(Tuple.xmax(bytes, page.offset(slot)), Tuple.next(bytes, page.offset(slot)));
        Ending ending = endings.getOrDefault(new Version(new Address(fileId, RowId.of(number, slot)), EARLIER), onPage);
        for (int steps = endings.size(); steps >= 0 && ending != null && committed.contains(ending.xid); steps--) {
            if (ending.next == RowId.NONE) return true;
            ending = endings.get(new Version(new Address(fileId, ending.next), ending.xid));
        }
        return false;
    }

    private void note(LogRecord record) {
        RecordKind kind = RecordKind.of(record);
        if (kind == RecordKind.PAGES) {
            ByteReader in = new ByteReader(record.payload());
            while (in.hasRemaining()) note(LoggedChange.read(in, DurableState.CHANGES));
        } else if (kind.isCommit() || kind == RecordKind.COMMIT_PART) {
            savepoints
                    .computeIfAbsent(record.xid(), xid -> new ArrayList<>())
                    .addAll(CommitRecords.savepointIds(record));
            if (kind == RecordKind.COMMIT_PART) return;
            count++;
            committed.add(record.xid());
            committed.addAll(requireNonNull(savepoints.remove(record.xid())));
        }
    }

    private void note(LoggedChange logged) {
        if (logged.change() instanceof HeapChanges.Adding added) {
            for (int slot : added.slots()) latestInserters.put(address(logged, slot), added.xmin());
        } else if (logged.change() instanceof HeapChanges.SetXmax change) {
            Address address = address(logged, change.slot());
            Version version = new Version(address, latestInserters.getOrDefault(address, EARLIER));
            endings.put(version, new Ending(change.xmax(), change.next()));
        }
    }

    private static Address address(LoggedChange logged, int slot) {
        return new Address(logged.fileId(), RowId.of(logged.pageNumber(), slot));
    }
}
