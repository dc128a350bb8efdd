package dev.sengi.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.type.StreamedValue;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What streamed values mean. {@link SmallHeapTest} holds that they take no memory. */
class LargeValueTest {
    private static final int LONG = StreamedValue.MIN_BYTES + 1000;

    @TempDir
    Path directory;

    private Connection db;
    private Statement sql;
    private PreparedStatement insert;

    @BeforeEach
    void open() throws SQLException {
        db = DriverManager.getConnection("jdbc:sengi:" + directory + "?synchronous_commit=off");
        sql = db.createStatement();
        sql.execute("create table t (id int primary key, body bytea, notes text)");
        insert = db.prepareStatement("insert into t values (?, ?, ?)");
        insert.setInt(1, 0);
        insert.setNull(2, Types.BINARY);
        insert.setNull(3, Types.VARCHAR);
    }

    @AfterEach
    void close() throws SQLException {
        db.close();
    }

    private static InputStream body(int seed) {
        return Generated.bytes(seed, LONG, true);
    }

    private void store(int id, int seed) throws SQLException {
        insert.setInt(1, id);
        insert.setBinaryStream(2, body(seed), LONG);
        insert.executeUpdate();
    }

    private ResultSet first(String query) throws SQLException {
        ResultSet row = sql.executeQuery(query);
        assertThat(row.next()).isTrue();
        return row;
    }

    private static void fails(String state, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo(state));
    }

    @Test
    void everyWayInMeetsEveryWayOut() throws Exception {
        int[] edges = {0, StreamedValue.MIN_BYTES, 5 << 16, 1 << 20};
        for (int seed = 0; seed < 48; seed++) {
            int length = seed < 24 ? Math.max(0, edges[seed / 6] + seed % 3 - 1) : new Random(seed).nextInt(3_000_000);
            byte[] value = Generated.bytes(seed, length, seed % 5 > 0).readAllBytes();
            insert.setInt(1, seed);
            if (seed % 2 == 0) insert.setBytes(2, value);
            else insert.setObject(2, new ByteArrayInputStream(value), Types.LONGVARBINARY);
            insert.executeUpdate();
            ResultSet row = first("select body, body || ''::bytea from t where id = " + seed);
            assertArrayEquals(value, row.getBinaryStream(1).readAllBytes(), "seed " + seed);
            assertArrayEquals(value, row.getBytes(1), "seed " + seed);
            assertArrayEquals(value, row.getBytes(2), "seed " + seed);
        }
    }

    @Test
    void textKeepsItsCharactersAcrossEveryBoundary() throws Exception {
        StringWriter written = new StringWriter();
        Generated.text(300_000).transferTo(written);
        String text = written.toString();
        insert.setString(3, text);
        insert.executeUpdate();
        insert.setInt(1, 1);
        insert.setCharacterStream(3, new StringReader(text + "unread"), text.length());
        insert.executeUpdate();
        for (int id = 0; id < 2; id++) {
            ResultSet row = first("select notes from t where id = " + id);
            assertThat(text.equals(row.getString(1))).isTrue();
            assertThat(Generated.same(new StringReader(text), row.getCharacterStream(1)))
                    .isTrue();
            assertArrayEquals(text.getBytes(US_ASCII), row.getAsciiStream(1).readAllBytes());
        }
    }

    @Test
    void expressionsSeeWholeValues() throws Exception {
        store(1, 7);
        store(2, 7);
        store(3, 8);
        assertThat(first("select count(*) from (select distinct body from t) d").getInt(1))
                .isEqualTo(2);
        assertThat(first("select count(distinct body) from t").getInt(1)).isEqualTo(2);
        assertThat(first("select count(*) from (select body from t group by body) g")
                        .getInt(1))
                .isEqualTo(2);
        assertThat(first("select count(*) from t a join t b on a.body = b.body").getInt(1))
                .isEqualTo(5);
        assertThat(first("select count(*) from t where body in (select body from t where id = 1)")
                        .getInt(1))
                .isEqualTo(2);
        assertThat(first("select length((select body from t order by body limit 1))")
                        .getInt(1))
                .isEqualTo(LONG);
        PreparedStatement delete = db.prepareStatement("delete from t where body = ?");
        delete.setBinaryStream(1, body(7));
        assertThat(delete.getParameterMetaData().getParameterTypeName(1)).isEqualTo("bytea");
        assertThat(delete.executeUpdate()).isEqualTo(2);
    }

    @Test
    void checksIndexesAndLengthsApplyToStreams() throws Exception {
        sql.execute("create table r (checked text check (checked like 'a%'), indexed text, short varchar(3))");
        sql.execute("create unique index on r (length(indexed))");
        PreparedStatement add = db.prepareStatement("insert into r values (?, ?, ?)");
        for (int i = 1; i <= 3; i++) add.setCharacterStream(i, new StringReader("abc" + " ".repeat(LONG)));
        add.executeUpdate();
        assertThat(first("select short from r").getString(1)).isEqualTo("abc");
        fails("23505", add::executeUpdate);
        add.setCharacterStream(1, new StringReader("b".repeat(LONG)));
        fails("23514", add::executeUpdate);
        add.setCharacterStream(3, new StringReader(" ".repeat(LONG) + "x"));
        fails("22001", add::executeUpdate);
    }

    @Test
    void valuesPassThroughSortsJoinsAndResultsThatSpill() throws Exception {
        sql.execute("insert into t select g, null, repeat('x', 100) from generate_series(1, 3000) g");
        store(5000, 1);
        store(-1, 2);
        sql.execute("set work_mem = '64kB'");
        ResultSet rows = sql.executeQuery(
                "select a.id, a.body, b.body, a.notes, b.notes from t a join t b on a.id + 0 = b.id + 0 order by -a.id");
        db.createStatement().execute("delete from t");
        int found = 0;
        while (rows.next()) {
            if (rows.getString(4) != null) continue;
            for (int column = 2; column <= 3; column++)
                assertThat(Generated.same(body(rows.getInt(1) > 0 ? 1 : 2), rows.getBinaryStream(column)))
                        .isTrue();
            found++;
        }
        assertThat(found).isEqualTo(2);
    }

    @Test
    void aBadStreamIsRefusedAndHarmsNoTransaction() throws Exception {
        db.setAutoCommit(false);
        store(1, 1);
        InputStream broken = InputStream.nullInputStream();
        broken.close();
        fails("58030", () -> insert.setBinaryStream(2, new SequenceInputStream(body(1), broken)));
        fails("22023", () -> insert.setBinaryStream(2, body(1), LONG + 1));
        fails("54000", () -> insert.setBinaryStream(2, body(1), StreamedValue.MAX_BYTES + 1));
        String text = "x".repeat(LONG);
        fails("22023", () -> insert.setCharacterStream(3, new StringReader(text), LONG + 1));
        fails("22021", () -> insert.setCharacterStream(3, new StringReader(text + '\0')));
        fails("22021", () -> insert.setCharacterStream(3, new StringReader(text + '\ud83d')));
        fails("58030", () -> insert.setAsciiStream(3, body(1)));
        db.commit();
        assertThat(first("select count(*) from t").getInt(1)).isEqualTo(1);
    }

    @Test
    void aStreamOutlastsItsRowAndItsResultButNotItsConnection() throws Exception {
        store(1, 1);
        ResultSet row = first("delete from t returning body");
        InputStream early = row.getBinaryStream(1);
        InputStream late = row.getBinaryStream(1);
        row.close();
        sql.execute("vacuum");
        store(1, 2);
        store(2, 3);
        assertThat(Generated.same(body(1), early)).isTrue();
        db.close();
        assertThatThrownBy(late::read).isInstanceOf(IOException.class).hasMessageContaining("closed");
    }

    @Test
    void theTemporaryFileGoesWithItsLastUser() throws Exception {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
        int before = openTemporaryFiles();
        for (int id = 0; id < 3; id++) store(id, id);
        insert.addBatch();
        fails("22023", () -> insert.setBinaryStream(2, body(1), LONG + 1));
        assertThat(openTemporaryFiles()).isGreaterThan(before);
        insert.close();
        assertThat(openTemporaryFiles()).isLessThanOrEqualTo(before);
        InputStream stream = first("select body from t").getBinaryStream(1);
        sql.close();
        assertThat(openTemporaryFiles()).isGreaterThan(before);
        stream.close();
        assertThat(openTemporaryFiles()).isLessThanOrEqualTo(before);
    }

    @Test
    void withoutATemporaryDirectoryValuesAreHeld() throws Exception {
        String usual = System.setProperty(
                "java.io.tmpdir", directory.resolve("missing").toString());
        try {
            store(1, 1);
            assertThat(Generated.same(body(1), first("select body from t").getBinaryStream(1)))
                    .isTrue();
        } finally {
            System.setProperty("java.io.tmpdir", usual);
        }
    }

    private static int openTemporaryFiles() throws IOException {
        int count = 0;
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                if (Files.readSymbolicLink(descriptor.toPath()).toString().matches(".*/sengi-\\w+\\.tmp.*")) count++;
            } catch (NoSuchFileException closedMeanwhile) {
                // The listing's own descriptor, for one.
            }
        }
        return count;
    }
}
