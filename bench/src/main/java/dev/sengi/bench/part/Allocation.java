package dev.sengi.bench.part;

import com.sun.management.ThreadMXBean;
import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Account;
import dev.sengi.bench.store.Accounts;
import dev.sengi.bench.store.Client;
import dev.sengi.bench.store.Contender;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts the heap bytes of a get through the Java API, beside those of the row that it returns. */
final class Allocation {
    private static final int MAX_KEYS = 100_000;

    private interface Read {
        @Nullable
        Account row(int id) throws Exception;
    }

    private Allocation() {}

    static Results measure(Fixture fixture) throws Exception {
        fixture.load();
        Client client = fixture.client(0);
        Account[] rows = new Account[Math.min(MAX_KEYS, fixture.plan().rows())];
        String[] emails = new String[rows.length];
        Arrays.setAll(emails, Accounts::email);
        byte[][] emailBytes = new byte[rows.length][];
        byte[][] noteBytes = new byte[rows.length][];
        Arrays.setAll(emailBytes, id -> emails[id].getBytes(StandardCharsets.UTF_8));
        Arrays.setAll(noteBytes, id -> Accounts.note(id).getBytes(StandardCharsets.UTF_8));

        Figure get = figure(Contender.SENGI_API.title(), fixture.plan(), rows, id -> client.get(emails[id]));
        Figure row = figure(
                "the row alone",
                fixture.plan(),
                rows,
                id -> new Account(
                        id,
                        new String(emailBytes[id], StandardCharsets.UTF_8),
                        Accounts.openingBalance(id),
                        new String(noteBytes[id], StandardCharsets.UTF_8)));
        var results = new Results();
        results.add(get);
        results.add(row);
        results.add(TargetResult.ratio(get, row, TargetResult.Bound.AT_MOST, 1.5));
        return results;
    }

    private static Figure figure(String contender, Plan plan, Account[] rows, Read read) throws Exception {
        long warm = System.nanoTime() + Math.round(plan.warmupSeconds() * 1e9);
        while (System.nanoTime() - warm < 0) {
            bytesPerRead(rows, read);
        }
        var rounds = new ArrayList<Double>();
        for (int round = 0; round < plan.rounds(); round++) {
            rounds.add(bytesPerRead(rows, read));
        }
        return Figure.median("Allocated by a get", contender, "bytes", rounds);
    }

    /** Keeps the rows, so that the compiler cannot do without allocating them. */
    private static double bytesPerRead(@Nullable Account[] rows, Read read) throws Exception {
        var threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int id = 0; id < rows.length; id++) {
            rows[id] = read.row(id);
        }
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;
        for (int id = 0; id < rows.length; id++) {
            Accounts.check(id, rows[id]);
        }
        return (double) bytes / rows.length;
    }
}
