package dev.sengi.tools.format;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.engine.Engine;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.Script;
import dev.sengi.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Writes the stored databases of a new format version, from the scripts in its folder. It never replaces any. */
class FormatRecorder {
    private static final StoreOptions SMALL = new StoreOptions(true, false, 1 << 20, 32 << 10, 1 << 30, true, false);
    private static final int SAVEPOINTS_PAST_ONE_RECORD = 8200;

    @Test
    @EnabledIfSystemProperty(named = "sengi.record", matches = "true")
    void record() throws IOException {
        Path folder = FormatTest.FORMATS.resolve(String.valueOf(ControlFile.FORMAT_VERSION));
        Path clean = Files.createDirectory(folder.resolve("clean"));
        try (Store store = Engine.open(clean, SMALL);
                SqlSession session = new SqlSession(store);
                SqlSession unfinished = new SqlSession(store)) {
            run(session, Files.readString(folder.resolve("before.sql")));
            storeAValueOfSeveralChunks(session, 1);
            markADeclaration(store);
            store.checkpoint();
            run(session, Files.readString(folder.resolve("after.sql")));
            storeAValueOfSeveralChunks(session, 2);
            undoAnInsert(store);
            commitManySavepoints(session);
            unfinished.execute(
                    "create temporary table scratch (n serial primary key); insert into scratch default values");
            unfinished.execute("begin; insert into late values (3, 3); update noise set note = 'never' where n = 5");
            leaveInvalidIndexes(session);
            session.execute("insert into noise (n) values (61)");
            Files.write(folder.resolve("rows.txt"), RecordedContents.of(store));
            FormatTest.copy(clean, folder.resolve("crashed"));
        }
    }

    private static void run(SqlSession session, String script) {
        for (Script.Piece statement : Script.split(script).statements())
            session.execute(statement.sql()).close();
    }

    /** Its pages do not compress, so replacing it logs plain images. */
    private static void storeAValueOfSeveralChunks(SqlSession session, int seed) {
        byte[] picture = new byte[20_000];
        new Random(seed).nextBytes(picture);
        session.prepare("update posts set picture = ? where id = 2").execute(picture);
    }

    private static void markADeclaration(Store store) {
        try (Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            session.schema().markDeclaration("queue", new DeclarationMark(1, 2));
            session.commit();
        }
    }

    private static void undoAnInsert(Store store) {
        try (Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            try (Command command = session.command()) {
                command.keepUndo();
                command.insert(
                        session.table("late", TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT), new Object[] {9, 9});
                command.undo();
            }
            session.commit();
        }
    }

    private static void commitManySavepoints(SqlSession session) {
        session.execute("begin");
        for (int i = 0; i < SAVEPOINTS_PAST_ONE_RECORD; i++) {
            String work = i % 2000 == 1
                    ? "insert into noise (n) values (" + (1000 + i) + ")"
                    : "select n from noise where n = 6 for key share";
            session.execute("savepoint s; " + work + "; release s");
        }
        session.execute("commit");
    }

    /** Another session is writing to {@code late}. */
    private static void leaveInvalidIndexes(SqlSession session) {
        assertThatThrownBy(() -> session.execute("create unique index concurrently failed on people (city)"))
                .isInstanceOf(UniqueViolationException.class);
        session.execute("set lock_timeout = 1");
        for (String sql : new String[] {"drop index concurrently leaving", "reindex index concurrently late_n"})
            assertThatThrownBy(() -> session.execute(sql)).isInstanceOf(LockNotAvailableException.class);
    }
}
