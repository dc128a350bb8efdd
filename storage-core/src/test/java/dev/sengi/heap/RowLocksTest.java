package dev.sengi.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowLocksTest {
    private static final long ROW = RowId.of(0, 0);

    private final Transactions transactions = new Transactions();
    private final RowLocks locks = new RowLocks(transactions.statuses());

    @Test
    void aLockIsFoundWhileThoseOfOtherPagesComeAndGo() {
        long holder = transactions.register().xid();
        locks.add(ROW, RowLockMode.UPDATE, holder);
        List<Thread> others = IntStream.rangeClosed(1, 4)
                .mapToObj(page -> new Thread(() -> churn(page)))
                .toList();
        others.forEach(Thread::start);

        TransactionState rival = transactions.register();
        long missed = 0;
        while (others.stream().anyMatch(Thread::isAlive)) {
            for (int i = 0; i < 10_000; i++) {
                if (locks.conflicting(ROW, RowLockMode.UPDATE, rival) != holder) missed++;
            }
        }
        assertThat(missed).isZero();
    }

    private void churn(int page) {
        TransactionState seat = transactions.register();
        for (int i = 0; i < 500_000; i++) {
            locks.add(RowId.of(page, 0), RowLockMode.UPDATE, seat.xid());
            seat.abort();
            locks.sweep();
        }
    }
}
