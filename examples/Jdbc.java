import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The connection that docs/jdbc.md shows. Run it in an empty directory. */
public class Jdbc {
    public static void main(String[] args) throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sengi:shop.db");
                Statement statement = db.createStatement()) {
            statement.execute("create table if not exists users (id bigserial primary key, email text unique)");
            statement.execute("insert into users (email) values ('ash@example.com') on conflict do nothing");
        }

        try (Connection db = DriverManager.getConnection("jdbc:sengi:shop.db?read_only=true");
                Statement statement = db.createStatement();
                ResultSet users = statement.executeQuery("select id, email from users")) {
            while (users.next()) System.out.println(users.getLong("id") + " " + users.getString("email"));
        }
    }
}
