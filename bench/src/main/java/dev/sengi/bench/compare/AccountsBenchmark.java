package dev.sengi.bench.compare;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.store.Accounts;
import dev.sengi.bench.store.BareSync;
import dev.sengi.bench.store.CheckedScan;
import dev.sengi.bench.store.Client;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** The measured operations. Each checks what it reads, which also keeps the compiler from dropping the reading. */
@SuppressWarnings("NullAway.Init") // JMH calls the setup methods.
public class AccountsBenchmark {
    static final int ROWS_PER_SCAN = 100;
    public static final int ROWS_PER_UPDATE_COMMIT = 100;

    @State(Scope.Thread)
    public static class User {
        final Fixture fixture = Fixture.current();
        final int rows = fixture.plan().rows();
        final CheckedScan scan = new CheckedScan();
        final long[] ids = new long[ROWS_PER_UPDATE_COMMIT];
        Client client;

        @Setup
        public void connect(ThreadParams thread) throws Exception {
            client = fixture.client(thread.getThreadIndex());
        }
    }

    @State(Scope.Thread)
    public static class NoteIndex {
        final Fixture fixture = Fixture.current();

        @TearDown(Level.Iteration)
        public void checkAndDrop() throws Exception {
            fixture.jdbc()
                    .checkAndDropNoteIndex(
                            ThreadLocalRandom.current().nextInt(fixture.plan().rows()));
        }
    }

    @State(Scope.Thread)
    public static class BareFile {
        BareSync file;

        @Setup
        public void open() throws IOException {
            file = new BareSync(Fixture.current().directory());
        }

        @TearDown
        public void close() throws IOException {
            file.close();
        }
    }

    @Benchmark
    public void load(User user) throws Exception {
        user.fixture.insert(user.client, Plan.ROWS_PER_LOAD_COMMIT);
    }

    @Benchmark
    public long get(User user) throws Exception {
        long id = ThreadLocalRandom.current().nextInt(user.rows);
        return Accounts.check(id, user.client.get(Accounts.email(id)));
    }

    @Benchmark
    public long scan(User user) throws Exception {
        long firstId = ThreadLocalRandom.current().nextInt(user.rows - ROWS_PER_SCAN + 1);
        return user.scan.run(user.client, firstId, ROWS_PER_SCAN);
    }

    @Benchmark
    public void index(NoteIndex index) throws Exception {
        index.fixture.jdbc().buildNoteIndex();
    }

    @Benchmark
    public void update(User user) throws Exception {
        user.fixture.creditRandomRows(user.client, user.ids);
    }

    @Benchmark
    public void commit(User user) throws Exception {
        user.fixture.insert(user.client, 1);
    }

    @Benchmark
    public void bareSync(BareFile bare) throws IOException {
        bare.file.commit();
    }
}
