package dev.sengi.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Database;
import dev.sengi.Sengi;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Values larger than the heap, in a JVM of their own. */
public class SmallHeapTest {
    private static final int HEAP_MB = 24;
    private static final int BYTES = 26 << 20;
    private static final int TEXT_REPEATS = BYTES / 12;

    @TempDir
    Path directory;

    @Test
    void valuesLargerThanTheHeapAreStoredMovedRecoveredAndRead() throws Exception {
        assertThat(child("write", HEAP_MB)).isEqualTo("written");
        assertThat(child("recover", HEAP_MB)).isEqualTo("recovered");
        assertThat(child("load", 2 * HEAP_MB)).isEqualTo("loaded " + BYTES);
    }

    private String child(String step, int heapMegabytes) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-Xmx" + heapMegabytes + "m",
                        "-Xmn4m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeapTest.class.getName(),
                        step,
                        directory.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[1]);
        switch (arguments[0]) {
            case "write" -> write(connect(directory.resolve("db")));
            case "recover" -> recover(directory);
            default -> load(connect(directory.resolve("copy")));
        }
        System.out.flush();
        Runtime.getRuntime().halt(0); // A crash, for the next step to recover from.
    }

    private static Connection connect(Path directory) throws SQLException {
        return DriverManager.getConnection("jdbc:sengi:" + directory);
    }

    private static InputStream body(int seed) {
        return Generated.bytes(seed, BYTES, seed != 1);
    }

    private static void write(Connection db) throws SQLException, IOException {
        Statement sql = db.createStatement();
        sql.execute("create table files (id int primary key, name text, body bytea, notes varchar)");
        PreparedStatement upsert = db.prepareStatement(
                "insert into files values (?, 'a', ?, null) on conflict (id) do update set body = excluded.body",
                Statement.RETURN_GENERATED_KEYS);
        for (int seed = 0; seed < 3; seed++) {
            upsert.setInt(1, seed % 2);
            upsert.setBinaryStream(2, body(seed));
            upsert.addBatch();
        }
        upsert.executeBatch();
        PreparedStatement update = db.prepareStatement("update files set notes = ? where id = 0");
        update.setCharacterStream(1, Generated.text(TEXT_REPEATS));
        update.executeUpdate();
        ResultSet noise = sql.executeQuery("select body from files where id = 1");
        require(noise.next() && Generated.same(body(1), noise.getBinaryStream(1)));
        sql.execute("delete from files where id = 1");
        sql.execute("insert into files select 2, name, body from files");
        sql.execute("update files set name = 'b', body = body where body is not null");
        sql.execute("create index on files (name)");
        sql.execute("vacuum");
        sql.execute("vacuum full");
        sql.execute("alter table files add check (id >= 0)");
        ResultSet count = sql.executeQuery("select count(body) from files");
        require(count.next() && count.getInt(1) == 2);
        System.out.print("written");
    }

    private static void recover(Path directory) throws SQLException, IOException {
        try (Database db = Sengi.open(directory.resolve("db"))) {
            require(db.transact(tx -> tx.scan(db.table("files")).count()) == 2);
            require(db.transact(tx -> tx.delete(db.table("files"), 2)));
            require(db.verify(System.out::println) == 0);
            db.backup(directory.resolve("copy"));
        }
        try (Connection db = connect(directory.resolve("copy"))) {
            ResultSet row = db.createStatement()
                    .executeQuery("select f.* from files f join files g on f.id + 0 = g.id + 0 order by g.name, 1");
            require(row.next() && Generated.same(body(2), row.getBinaryStream("body")));
            require(Generated.same(Generated.text(TEXT_REPEATS), row.getCharacterStream("notes")));
        }
        System.out.print("recovered");
    }

    /** The heap has room for the value once. */
    private static void load(Connection db) throws SQLException {
        ResultSet row = db.createStatement().executeQuery("select body, length(body) from files");
        require(row.next() && row.getInt(2) == BYTES);
        byte[] body = row.getBytes(1);
        System.out.print("loaded " + body.length);
    }

    private static void require(boolean holds) {
        if (!holds) throw new AssertionError();
    }
}
