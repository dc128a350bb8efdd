import static dev.sengi.schema.Expression.column;

import dev.sengi.*;
import dev.sengi.error.*;
import dev.sengi.schema.*;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The calls that docs/java-api.md describes. Run it in an empty directory. */
public class Tour {
    record Job(long id, String queue, String name, int tries, Instant createdAt) {
        Job retried() {
            return new Job(id, queue, name, tries + 1, createdAt);
        }
    }

    public static void main(String[] args) {
        Options options = Options.DEFAULTS.withLockTimeout(Duration.ofSeconds(5));
        try (Database db = Sengi.open(Path.of("data"), options)) {
            Table<Job> jobs = db.createTableIfAbsent("jobs", Job.class, table -> table
                    .identity("id").primaryKey("id")
                    .unique("queue", "name")
                    .notNull("queue", "name", "created_at")
                    .withDefault("created_at", Expression.now())
                    .constraint(Check.that(column("tries").ge(0))));
            Index<Job> byName = jobs.index("queue", "name");

            db.run(tx -> {
                Job job = tx.insert(jobs, new Job(0, "mail", "welcome", 0, null));
                tx.insert(jobs, new Job(0, "mail", "weekly", 0, null));
                try {
                    tx.insert(jobs, new Job(0, "mail", "weekly", 0, null));
                } catch (UniqueViolationException e) {
                    System.out.println(e.constraint() + " has " + e.values());
                }
                tx.find(jobs, job.id()).update(Job::retried);
            });

            db.run(tx -> {
                for (Job job : tx.scan(byName, "mail").startingWith("we").backwards()) {
                    System.out.println(job.name() + " " + job.tries());
                }
                Optional<Job> next = tx.scan(jobs.primaryKey()).lock(RowLockMode.UPDATE, WaitPolicy.SKIP_LOCKED).first();
                next.ifPresent(job -> tx.delete(jobs, job.id()));
            });

            try (Transaction tx = db.begin(TransactionOptions.DEFAULTS.withIsolation(Isolation.REPEATABLE_READ))) {
                Transaction.Savepoint before = tx.savepoint();
                tx.scan(jobs).delete();
                tx.rollbackTo(before);
                tx.schema().addColumn("jobs", Column.of("note", DataType.TEXT));
                tx.commit();
            }

            Table<Row> rows = db.table("jobs");
            List<Row> noted = db.transact(tx -> tx.scan(rows).updateAndGet(row -> row.with("note", "seen")));
            System.out.println(noted.get(0).get("name") + " " + noted.get(0).get("note", String.class));

            db.backup(Path.of("backup"));
            System.out.println(db.verify(System.out::println) + " faults");
        }
    }
}
