import static dev.sengi.schema.Expression.column;

import dev.sengi.*;
import dev.sengi.error.*;
import dev.sengi.schema.*;
import java.nio.file.Path;
import java.time.Instant;

/** The recipes of docs/unique-keys.md. Run it in an empty directory. */
public class UniqueKeys {
    record Folder(Long parent, String name) {}

    record Account(long id, String email, Instant deletedAt) {}

    record Track(int id, int position) {}

    record Counter(String name, long hits) {}

    public static void main(String[] args) {
        try (Database db = Sengi.open(Path.of("data"))) {
            nulls(db);
            softDelete(db);
            caseBlindEmail(db);
            reordering(db);
            upsert(db);
            liveTable(db);
        }
    }

    static void nulls(Database db) {
        Table<Folder> folders = db.createTableIfAbsent("folders", Folder.class,
                table -> table.constraint(UniqueKey.on("parent", "name").nullsNotDistinct()));
        db.run(tx -> {
            tx.insert(folders, new Folder(null, "home"));
            System.out.println("second root: " + tx.insertIfAbsent(folders, new Folder(null, "home")));
        });
    }

    static void softDelete(Database db) {
        Table<Account> accounts = db.createTableIfAbsent("accounts", Account.class, table -> table
                .identity("id").primaryKey("id")
                .index(IndexDefinition.on("email").asUnique().where(column("deleted_at").isNull()).named("live_email")));
        Index<Account> live = accounts.indexNamed("live_email");
        db.run(tx -> {
            tx.insert(accounts, new Account(0, "ada@example.org", null));
            tx.find(live, "ada@example.org").update(old -> new Account(old.id(), old.email(), Instant.now()));
            System.out.println("signed up again: " + tx.insert(accounts, new Account(0, "ada@example.org", null)).id());
        });
    }

    static void caseBlindEmail(Database db) {
        Table<Account> members = db.createTableIfAbsent("members", Account.class, table -> table
                .identity("id").primaryKey("id")
                .index(IndexDefinition.on(IndexKey.of(column("email").lower())).asUnique().named("any_case")));
        db.run(tx -> {
            tx.insert(members, new Account(0, "Ada@Example.org", null));
            System.out.println("found: " + tx.get(members.indexNamed("any_case"), "ada@example.org").orElseThrow().email());
        });
    }

    static void reordering(Database db) {
        Table<Track> tracks = db.createTableIfAbsent("tracks", Track.class, table -> table
                .primaryKey("id")
                .constraint(UniqueKey.on("position").checked(Deferral.INITIALLY_IMMEDIATE)));
        db.run(tx -> {
            tx.insert(tracks, new Track(1, 1));
            tx.insert(tracks, new Track(2, 2));
            tx.batch(() -> {
                tx.update(tracks, new Track(1, 2));
                tx.update(tracks, new Track(2, 1));
            });
            tx.scan(tracks).update(track -> new Track(track.id(), track.position() + 1));
            System.out.println("in order: " + tx.scan(tracks.index("position")).toList());
        });
    }

    static void upsert(Database db) {
        Table<Counter> counters = db.createTableIfAbsent("counters", Counter.class, table -> table.primaryKey("name"));
        for (int i = 0; i < 2; i++) {
            Counter counter = db.transact(tx -> tx.upsert(
                    counters.primaryKey(), new Counter("home", 1), old -> new Counter(old.name(), old.hits() + 1)));
            System.out.println("hits: " + counter.hits());
        }
    }

    static void liveTable(Database db) {
        try {
            db.addUniqueKey("accounts", UniqueKey.on("email"));
        } catch (DuplicateKeysException e) {
            System.out.println("in the way: " + e.keys());
        }
    }
}
