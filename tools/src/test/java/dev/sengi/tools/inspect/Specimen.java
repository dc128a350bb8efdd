package dev.sengi.tools.inspect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.btree.TreePage;
import dev.sengi.buffer.PageFile;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.inspect.Inspection;
import dev.sengi.page.FieldVisitor;
import dev.sengi.page.PageHeader;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.Script;
import dev.sengi.sql.SqlSession;
import dev.sengi.verify.PageCheck;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A small database in a directory, built the same way every time, and the means to damage it. */
public final class Specimen {
    /** No background work, so that ids, LSNs and page contents never vary. */
    private static final StoreOptions STEADY = new StoreOptions(true, false, 1 << 20, 64 << 10, 1 << 30, true, false);

    public static final String PETS = """
            create table owners (id integer primary key, name text not null);
            create table pets (
                id bigint generated always as identity primary key,
                owner integer references owners,
                name text unique check (name <> 'Nemo'),
                weight numeric(4,1),
                story text);
            insert into owners values (1, 'Ann'), (2, 'Zoë');
            insert into pets (owner, name, weight) values (1, 'Rex', 30), (1, 'Tom', 4.5), (2, e'Esc\\x1b</script>', null);
            update pets set weight = 31 where name = 'Rex';
            delete from pets where name = 'Tom';
            begin; insert into pets (name) values ('Ghost'); rollback;
            insert into pets (owner, name, story) values (2, 'Dory', repeat('Just keep swimming. ', 1000));
            """;

    /** Several heap pages, and an index of two levels. */
    public static final String NUMBERS = """
            create table numbers (n integer primary key, label text);
            insert into numbers select g, 'n' || g from generate_series(1, 1500) g;
            """;

    private final Path directory;

    private Specimen(Path directory) {
        this.directory = directory;
    }

    /** Runs each statement of the script in turn, and closes the database. */
    public static Specimen of(Path directory, String script) {
        try (Store store = Engine.open(directory, STEADY)) {
            run(store, script);
        }
        return new Specimen(directory);
    }

    /** The files as a crash would leave them after a checkpoint between the two scripts. */
    public static Specimen crashed(Path directory, String before, String after) throws IOException {
        Path running = directory.resolveSibling(directory.getFileName() + ".running");
        try (Store store = Engine.open(running, STEADY)) {
            run(store, before);
            store.checkpoint();
            run(store, after);
            return new Specimen(running).copyTo(directory);
        }
    }

    private static void run(Store store, String script) {
        try (SqlSession session = new SqlSession(store)) {
            for (Script.Piece statement : Script.split(script).statements())
                session.execute(statement.sql()).close();
        }
    }

    public Specimen copyTo(Path other) throws IOException {
        Files.createDirectories(other);
        for (String name : names()) {
            if (!name.equals(Disk.LOCK_FILE)) Files.copy(directory.resolve(name), other.resolve(name));
        }
        return new Specimen(other);
    }

    public Path directory() {
        return directory;
    }

    /** The file of a table or an index, or the file of that name. */
    public Path file(String name) throws IOException {
        if (Files.exists(directory.resolve(name))) return directory.resolve(name);
        try (Inspection inspection = Inspection.of(directory)) {
            return directory.resolve(inspection.find(name).orElseThrow().file());
        }
    }

    /** Changes a page behind a valid checksum. */
    public Specimen forge(String name, int number, Consumer<ByteBuffer> edit) throws IOException {
        Path file = file(name);
        byte[] all = Files.readAllBytes(file);
        int start = number * PageHeader.PAGE_BYTES;
        byte[] page = Arrays.copyOfRange(all, start, start + PageHeader.PAGE_BYTES);
        edit.accept(ByteBuffer.wrap(page));
        PageHeader.seal(page, PageFile.idOf(file.getFileName().toString()), number);
        System.arraycopy(page, 0, all, start, page.length);
        Files.write(file, all);
        return this;
    }

    /** Replaces the first occurrence of some bytes, given as Latin-1, behind a valid checksum. */
    public Specimen forge(String name, int number, String old, String replacement) throws IOException {
        return forge(name, number, page -> page.put(indexOf(page, old), replacement.getBytes(ISO_8859_1)));
    }

    /** Where the field of that name begins, as the page's own layout tells it. A name may be of any slot or entry. */
    public static int offsetOf(ByteBuffer page, String name) {
        Map<String, Integer> offsets = new HashMap<>();
        FieldVisitor fields = (field, offset, length, value, label) -> offsets.put(field, offset);
        PageHeader.describe(page, "", fields);
        Matcher numbered = Pattern.compile("\\d+").matcher(name);
        int item = numbered.find() ? Integer.parseInt(numbered.group()) : 0;
        if (PageHeader.kind(page) == PageHeader.BTREE) {
            new TreePage(page).describeHeader(fields);
            new TreePage(page).describeEntry(item, "", null, fields);
        } else {
            HeapPage heap = new HeapPage(page);
            heap.describeHeader(fields);
            heap.describeSlot(item, fields);
            if (PageCheck.isTupleInPage(heap, item)) Tuple.describe(page, heap.offset(item), "slot " + item, fields);
        }
        assertThat(offsets).containsKey(name);
        return offsets.get(name);
    }

    public static int indexOf(ByteBuffer page, String bytes) {
        int at = new String(PageHeader.copyOf(page), ISO_8859_1).indexOf(bytes);
        assertThat(at).as("the place of %s", bytes).isNotNegative();
        return at;
    }

    /** Flips one bit, as a failing disk would. */
    public Specimen flip(String name, int position) throws IOException {
        Path file = file(name);
        byte[] all = Files.readAllBytes(file);
        all[position] ^= 1;
        Files.write(file, all);
        return this;
    }

    public Specimen cut(String name, int bytes) throws IOException {
        Path file = file(name);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), bytes));
        return this;
    }

    /** Flips a bit in the first record that recovery needs. */
    public Specimen damageLog() throws IOException {
        return damageLog(0);
    }

    /** Flips a bit so many bytes into the records that recovery needs. */
    public Specimen damageLog(int offset) throws IOException {
        try (Inspection inspection = Inspection.of(directory)) {
            long lsn = inspection.control().checkpointLsn() + offset;
            return flip(new Segments(RealDisk.openReadOnly(directory, false), STEADY.segmentBytes()).nameAt(lsn), (int)
                    (lsn % STEADY.segmentBytes()));
        }
    }

    /** Every file's bytes. */
    public Map<String, ByteBuffer> contents() throws IOException {
        Map<String, ByteBuffer> contents = new TreeMap<>();
        for (String name : names()) contents.put(name, ByteBuffer.wrap(Files.readAllBytes(directory.resolve(name))));
        return contents;
    }

    private List<String> names() throws IOException {
        return RealDisk.openReadOnly(directory, false).list();
    }
}
