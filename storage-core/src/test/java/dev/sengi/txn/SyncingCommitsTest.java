package dev.sengi.txn;

import static org.assertj.core.api.Assertions.assertThat;

import org.agrona.collections.LongArrayList;
import org.junit.jupiter.api.Test;

class SyncingCommitsTest {
    private final Transactions transactions = new Transactions();

    private record Waiter(long xid, SyncingCommits.Commit commit) {}

    @Test
    void theFirstToWakePublishesWhatIsDurableAndNothingElse() {
        Waiter asleep = waitingFor(10);
        Waiter revoked = waitingFor(20);
        Waiter first = waitingFor(30);
        Waiter unsynced = waitingFor(40);
        revoked.commit.withdraw();

        transactions.syncing.publish(first.commit, 30);

        assertThat(status(first)).isPositive();
        assertThat(status(asleep)).isPositive();
        assertThat(status(revoked)).isNegative();
        assertThat(status(unsynced)).isNegative();
    }

    @Test
    void aCommitIsPublishedOnce() {
        Waiter late = waitingFor(10);
        transactions.syncing.publish(waitingFor(20).commit, 20);
        long csn = status(late);

        transactions.syncing.publish(late.commit, 20);

        assertThat(status(late)).isEqualTo(csn);
    }

    @Test
    void oneThatCouldNotBeRevokedPublishesItself() {
        Waiter durableAfterAll = waitingFor(10);
        durableAfterAll.commit.withdraw();

        transactions.syncing.publish(durableAfterAll.commit, 10);

        assertThat(status(durableAfterAll)).isPositive();
    }

    private Waiter waitingFor(long lsn) {
        LongArrayList xids = new LongArrayList();
        xids.addLong(transactions.register().writingXid());
        return new Waiter(xids.getLong(0), transactions.syncing.enter(xids, lsn));
    }

    private long status(Waiter waiter) {
        return transactions.statuses().status(waiter.xid);
    }
}
