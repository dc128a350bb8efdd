package dev.sengi.heap;

import dev.sengi.txn.Transactions;
import java.util.HashMap;
import java.util.Map;

/** The deleted tuples that one pass of vacuum had to leave, by what they wait for. Not changed once the pass has ended. */
public final class Leftovers {
    private static final int MAX_DELETERS = 256;

    private long rows;
    private long bytes;
    private long committedBytes;
    private long latestCsn;
    private final Map<Long, Long> bytesByRunningDeleter = new HashMap<>();
    /** Those of the running deleters for which the map had no room, and the highest of their ids. */
    private long otherBytes;

    private long highestOtherXid;

    void add(int tupleBytes, long xmax, long status) {
        rows++;
        bytes += tupleBytes;
        if (status >= 0) {
            committedBytes += tupleBytes;
            latestCsn = Math.max(latestCsn, status);
        } else if (bytesByRunningDeleter.size() < MAX_DELETERS || bytesByRunningDeleter.containsKey(xmax)) {
            bytesByRunningDeleter.merge(xmax, (long) tupleBytes, Long::sum);
        } else {
            otherBytes += tupleBytes;
            highestOtherXid = Math.max(highestOtherXid, xmax);
        }
    }

    public long rows() {
        return rows;
    }

    public long bytes() {
        return bytes;
    }

    long stillNeededBytes(Transactions transactions) {
        if (bytes == 0) return 0;
        long horizon = transactions.horizon();
        long needed = latestCsn > horizon ? committedBytes : 0;
        if (otherBytes > 0 && transactions.oldestRunningXid() <= highestOtherXid) needed += otherBytes;
        for (Map.Entry<Long, Long> deleter : bytesByRunningDeleter.entrySet()) {
            long status = transactions.statuses().status(deleter.getKey());
            if (status < 0 || status > horizon) needed += deleter.getValue();
        }
        return needed;
    }
}
