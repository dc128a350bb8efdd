package dev.sengi.server;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sengi.Database;
import dev.sengi.engine.SharedStore;
import dev.sengi.jdbc.Scenario;
import dev.sengi.jdbc.ScenarioPlayer;
import java.lang.invoke.MethodHandles;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Plays the scenarios of {@code sql}, or those in the directory {@code -Dsengi.scenarios}, through pgjdbc and the server. */
class ServedScenarioTest {
    @TestFactory
    Stream<DynamicTest> eachStepGivesPostgresAnswer() throws Exception {
        MethodHandles.lookup().ensureInitialized(Database.class);
        Path directory = Path.of(System.getProperty("sengi.scenarios", "../sql/src/test/resources/scenarios"));
        return Scenario.readAll(directory).stream()
                .map(scenario -> dynamicTest(
                        scenario.toString(), () -> ScenarioPlayer.play(scenario, ServedScenarioTest::serve)));
    }

    private static Callable<Connection> serve(SharedStore store) {
        Database database = (Database) store.asJavaApi();
        store.dependents().addIfAbsent(database, () -> database::close);
        int port = SengiServer.start(database, TestServer.OPTIONS).port();
        return () -> {
            // pgjdbc starts a session in the JVM's zone.
            TimeZone own = TimeZone.getDefault();
            TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
            try {
                return TestServer.connect(port, "sslmode=disable&ApplicationName=");
            } finally {
                TimeZone.setDefault(own);
            }
        };
    }
}
