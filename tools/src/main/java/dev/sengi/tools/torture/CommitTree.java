package dev.sengi.tools.torture;

import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The archive mode's workload and model: every commit that was ever tried, with the one before it and all that the
 * database then holds. Crashes, restores and copies make it a tree. Each commit writes its number into a ledger, so any
 * database says which it claims to be.
 */
final class CommitTree {
    private static final int KEYS = 200;
    private static final int TAGS = 10;
    private static final int NO_TABLE = -1;

    private final SplittableRandom random;
    private final List<Commit> commits = new ArrayList<>();

    static final class Commit {
        final int number;
        private final @Nullable Commit parent;
        private final NavigableMap<Integer, Item> items;
        /** Of a table that comes and goes. */
        private int extraRows = NO_TABLE;

        private Commit(int number, @Nullable Commit parent) {
            this.number = number;
            this.parent = parent;
            this.items = parent == null ? new TreeMap<>() : new TreeMap<>(parent.items);
            if (parent != null) extraRows = parent.extraRows;
        }

        /** Whether it is that commit, or one built on it. */
        boolean includes(Commit other) {
            Commit at = this;
            while (at != null && at.number > other.number) at = at.parent;
            return at == other;
        }
    }

    private record Item(int tag, String body) {}

    CommitTree(SplittableRandom random) {
        this.random = random;
    }

    Commit createTables(SqlSession session) {
        run(
                session,
                "create table ledger (number int); insert into ledger values (0); create table unfinished (n serial, body text)");
        run(session, "create table items (id int primary key, tag int, body text); create index on items (tag)");
        return add(null);
    }

    private Commit add(@Nullable Commit parent) {
        Commit commit = new Commit(commits.size(), parent);
        commits.add(commit);
        return commit;
    }

    /** One transaction, or some upkeep. Returns the database's last commit. */
    Commit work(SqlSession session, Commit last) {
        if (random.nextInt(12) == 0) {
            run(
                    session,
                    List.of("vacuum", "vacuum items", "vacuum full items", "reindex table items")
                            .get(random.nextInt(4)));
            return last;
        }
        Commit next = add(last);
        run(session, "begin; set local synchronous_commit = " + (random.nextInt(4) == 0 ? "off" : "on"));
        run(session, "update ledger set number = " + next.number);
        for (int left = random.nextInt(1, 5); left > 0; left--) change(session, next);
        boolean commits = random.nextInt(10) > 0;
        run(session, commits ? "commit" : "rollback");
        return commits ? next : last;
    }

    /** A transaction that waits for its sync, and so for the archive if commits do. */
    Commit commitDurably(SqlSession session, Commit last) {
        Commit next = add(last);
        run(session, "update ledger set number = " + next.number);
        return next;
    }

    private void change(SqlSession session, Commit next) {
        int low = random.nextInt(KEYS);
        int high = low + random.nextInt(random.nextInt(8) == 0 ? KEYS : 8);
        Map<Integer, Item> range = next.items.subMap(low, true, high, true);
        String where = " where id between " + low + " and " + high;
        Item item = new Item(random.nextInt(TAGS), body());
        switch (random.nextInt(12)) {
            case 0, 1 -> {
                run(session, "delete from items" + where);
                range.clear();
            }
            case 2, 3 -> {
                run(session, "update items set tag = " + item.tag + where);
                range.replaceAll((id, old) -> new Item(item.tag, old.body));
            }
            case 4 ->
                run(session, "savepoint s; delete from items" + where + "; create table undone (n int); rollback to s");
            case 5 -> changeExtraTable(session, next);
            default -> {
                int last = item.body.length() > 1000 ? low : Math.min(high, low + 40);
                run(
                        session,
                        ("insert into items select g, %s, '%s' from generate_series(%s, %s) g"
                                        + " on conflict (id) do update set tag = excluded.tag, body = excluded.body")
                                .formatted(item.tag, item.body, low, last));
                for (int id = low; id <= last; id++) next.items.put(id, item);
            }
        }
    }

    private void changeExtraTable(SqlSession session, Commit next) {
        int rows = random.nextInt(300);
        if (next.extraRows == NO_TABLE) {
            run(session, "create table extra (n serial primary key)");
            next.extraRows = 0;
        } else if (random.nextInt(3) == 0) {
            run(session, "drop table extra");
            next.extraRows = NO_TABLE;
            return;
        } else if (random.nextBoolean()) {
            run(session, "truncate extra");
            next.extraRows = 0;
        }
        run(session, "insert into extra select nextval('extra_n_seq') from generate_series(1, " + rows + ")");
        next.extraRows += rows;
    }

    private String body() {
        char[] letters = new char[random.nextInt(40) == 0 ? random.nextInt(20_000) : random.nextInt(200)];
        for (int i = 0; i < letters.length; i++) letters[i] = (char) ('a' + random.nextInt(26));
        return new String(letters);
    }

    /** Writes in a transaction that is left open, and that no database may ever show. */
    void leaveUnfinished(SqlSession session) {
        if (session.status() == SqlSession.Status.IDLE) run(session, "begin");
        run(session, "insert into unfinished (body) values ('" + body() + "')");
        if (random.nextInt(4) == 0) run(session, "create table never_" + random.nextInt(1 << 30) + " as select 1 as n");
    }

    /** The commit that the session's snapshot claims to show, having held all its rows against that. */
    Commit identify(SqlSession session) {
        List<List<@Nullable Object>> ledger = rows(session, "select number from ledger");
        if (ledger.size() != 1 || !(ledger.get(0).get(0) instanceof Integer number) || number >= commits.size())
            throw new TortureFailure("the ledger holds " + ledger);
        Commit claimed = commits.get(number);
        List<List<?>> expected = new ArrayList<>();
        claimed.items.forEach((id, item) -> expected.add(List.of(id, item.tag, item.body)));
        require(claimed, "items", expected, rows(session, "select * from items order by id + 0"));
        require(claimed, "the primary key", expected, rows(session, "select * from items where id >= 0 order by id"));
        int tag = random.nextInt(TAGS);
        long tagged =
                claimed.items.values().stream().filter(item -> item.tag == tag).count();
        require(
                claimed,
                "the index",
                List.of(List.of(tagged)),
                rows(session, "select count(*) from items where tag = " + tag));
        require(claimed, "unfinished", List.of(), rows(session, "select n from unfinished"));
        boolean hasExtra = claimed.extraRows != NO_TABLE;
        require(
                claimed,
                "the catalog",
                List.of(hasExtra ? 4 : 3),
                List.of(session.engine().tables().size()));
        if (hasExtra)
            require(
                    claimed,
                    "extra",
                    List.of(List.of((long) claimed.extraRows)),
                    rows(session, "select count(*) from extra"));
        return claimed;
    }

    private static void require(Commit claimed, String what, List<?> expected, List<?> found) {
        if (!expected.equals(found))
            throw new TortureFailure("%s differs from commit %s, with %s rows for %s"
                    .formatted(what, claimed.number, found.size(), expected.size()));
    }

    static void run(SqlSession session, String sql) {
        session.execute(sql).close();
    }

    private static List<List<@Nullable Object>> rows(SqlSession session, String sql) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        try (Result result = session.execute(sql)) {
            for (@Nullable Object[] row = result.next(); row != null; row = result.next())
                rows.add(Arrays.<@Nullable Object>asList(row.clone()));
        }
        return rows;
    }
}
