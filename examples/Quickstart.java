import dev.sengi.*;
import java.nio.file.Path;

public class Quickstart {
    record User(long id, String email, int visits) {}

    public static void main(String[] args) {
        try (Database db = Sengi.open(Path.of("data"))) {
            Table<User> users = db.createTableIfAbsent("users", User.class,
                    table -> table.identity("id").primaryKey("id").unique("email"));
            User ada = db.transact(tx -> tx.upsert(users.index("email"), new User(0, "ada@example.org", 1),
                    old -> new User(old.id(), old.email(), old.visits() + 1)));
            System.out.println(ada);
        }
    }
}
