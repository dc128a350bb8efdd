import dev.sengi.*;
import dev.sengi.server.*;
import java.nio.file.Path;

public class Serving {
    public static void main(String[] args) {
        String password = java.util.UUID.randomUUID().toString();
        try (Database db = Sengi.open(Path.of("data"))) {
            SengiServer server = SengiServer.start(db, ServerOptions.DEFAULTS.port(0).password(password));
            System.out.println("listening at " + server.address().getHostAddress());
        }
    }
}
