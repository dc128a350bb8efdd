package dev.sengi.bench.part;

import dev.sengi.Sengi;
import java.nio.file.Path;
import java.sql.DriverManager;

/**
 * A new JVM's first act: opens a database, and prints how many nanoseconds that took. It does nothing beforehand, not
 * even join strings, that would load classes on Sengi's behalf.
 */
final class OpenProbe {
    private OpenProbe() {}

    /** Takes a JDBC URL or a directory, which it opens through the Java API. */
    public static void main(String[] arguments) throws Exception {
        String target = arguments[0];
        long start = System.nanoTime();
        AutoCloseable database =
                target.startsWith("jdbc:") ? DriverManager.getConnection(target) : Sengi.open(Path.of(target));
        System.out.println(System.nanoTime() - start);
        database.close();
    }
}
