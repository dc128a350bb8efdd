package dev.sengi.tools.inspect;

import static dev.sengi.tools.inspect.Specimen.offsetOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.btree.TreePage;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.EntryCodec;
import dev.sengi.catalog.TableEntry;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.inspect.Inspection;
import dev.sengi.page.PageHeader;
import dev.sengi.table.CompiledTable;
import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.ExitStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each of the checker's checks, shown to fail on the damage that it is there for. */
class VerifyTest {
    private static final int PAGE = PageHeader.PAGE_BYTES;

    /** In table t: slot 0 is replaced by slot 3, slot 1 is deleted, and slot 2 is live. */
    private static final String SCRIPT = Specimen.NUMBERS + """
            create table t (k text primary key, v text not null check (v <> 'bad'), w varchar(2), u text);
            insert into t values ('key1', 'old', null, null), ('key2', 'two', null, null), ('key3', 'tri', 'é_', '');
            update t set v = 'new' where k = 'key1';
            delete from t where k = 'key2';
            create table child (k text references t);
            insert into child values ('key3');
            create table blank (v text not null);
            insert into blank values ('');
            create table big (v text);
            insert into big values (repeat('a', 5000)), (repeat('a', 5000)), (repeat('a', 5000000)), (repeat('a', 5000000));
            create table few (k text primary key);
            insert into few select g || repeat('.', 2000) from generate_series(1, 5) g;
            create table tagged (name text, loud text generated always as (upper(name)) stored, tags text[]);
            insert into tagged values ('meadow', default, '{oak,fir}'); create index by_tag on tagged using gin (tags);
            create table twin1 (a text); create table twin2 (b text); create index by_b on twin2 (b);
            """;

    @TempDir
    static Path shared;

    private static Specimen whole;

    @TempDir
    Path directory;

    private interface Harm {
        void to(Specimen database) throws IOException;
    }

    @BeforeAll
    static void build() {
        whole = Specimen.of(shared.resolve("db"), SCRIPT);
        Cli.run("verify", whole.directory()).succeeded();
    }

    static Stream<Arguments> files() {
        return Stream.of(
                finds("numbers (", "page 1): it stores checksum", db -> db.flip("numbers", PAGE + 99)),
                finds("numbers_pkey (", "page 2): it stores checksum", db -> db.flip("numbers_pkey", 2 * PAGE + 99)),
                finds(
                        "numbers (",
                        "page 2): the file is missing, or ends before it",
                        db -> db.cut("numbers", 2 * PAGE)),
                finds("t_pkey (", "page 0): the file is missing", db -> Files.delete(db.file("t_pkey"))),
                finds("the control file", "missing or damaged", db -> db.flip("control", 30)),
                heap("past the end of the log", page -> PageHeader.setLsn(page, 1L << 40)),
                leaf("past the end of the log", page -> PageHeader.setLsn(page, 1L << 40)));
    }

    static Stream<Arguments> heapPages() {
        return Stream.of(
                finds(
                        "tagged (",
                        "column \"loud\" is not what its expression gives",
                        db -> db.forge("tagged", 0, "MEADOW", "MEADOX")),
                finds("by_tag (", "it has no entry for the live row", db -> db.forge("tagged", 0, "oak", "elm")),
                finds("by_tag (", "it has 1 element that its rows do not", db -> db.forge("tagged", 0, "oak", "fir")),
                heap("it is not a heap page", page -> page.put(offsetOf(page, "kind"), (byte) 9)),
                heap("its slots overlap its tuples", page -> page.putChar(offsetOf(page, "slots"), (char) 60_000)),
                heap("slot 2 is out of range", page -> page.putChar(offsetOf(page, "slot 2"), (char) 8190)),
                heap(
                        "slot 2 is out of range, or overlaps",
                        page -> page.putInt(offsetOf(page, "slot 2"), page.getInt(offsetOf(page, "slot 1")))),
                heap(
                        "its list of holes leads into a tuple",
                        page -> page.putChar(offsetOf(page, "first hole"), page.getChar(offsetOf(page, "slot 1")))),
                heap("it miscounts the holes between its tuples", page -> page.putInt(offsetOf(page, "slot 1"), 1)),
                heap("miscounts its unused slots", page -> page.putChar(offsetOf(page, "unused slots"), (char) 1)),
                heap(
                        "slot 4 redirects to no heap-only tuple",
                        page -> page.putChar(offsetOf(page, "slots"), (char) 5)
                                .putInt(offsetOf(page, "slot 4"), 1 << 16 | 4)),
                finds(
                        "blank (",
                        "flags of no known meaning",
                        db -> db.forge("blank", 0, VerifyTest::toFormatOneWithAnUnknownFlag)),
                heap("HOT link of slot 0 leaves the page", page -> page.put(field(page, 0, "next"), (byte) 1)),
                heap("a transaction that has not begun", page -> page.put(field(page, 2, "xmin"), (byte) 1)),
                heap(
                        "the version that replaced slot 0 is gone",
                        page -> page.put(field(page, 0, "next") + 4, (byte) 9)),
                heap(
                        "no HOT chain reaches the live tuple in slot 3",
                        page -> page.put(field(page, 0, "flags"), (byte)
                                (page.get(field(page, 0, "flags")) & ~Tuple.HOT_UPDATED))),
                heap("slot 3 is in two HOT chains, or in a loop", page -> {
                    int length = field(page, 0, "flags") + 1 - field(page, 0, "xmax");
                    page.put(field(page, 3, "xmax"), PageHeader.copyOf(page), field(page, 0, "xmax"), length);
                    page.put(field(page, 3, "flags"), (byte) (page.get(field(page, 0, "flags")) | Tuple.HEAP_ONLY));
                }),
                finds(
                        "blank (",
                        "vacuum takes it for settled",
                        db -> Specimen.of(db.directory(), "vacuum blank;")
                                .forge("blank", 0, page -> page.put(field(page, 0, "xmax") + 5, (byte) 1))));
    }

    static Stream<Arguments> rows() {
        return Stream.of(
                finds("t (", "no type has the tag", db -> db.forge("t", 0, "\203tri", "\017")),
                finds("t (", "holds no text for column \"v\"", db -> db.forge("t", 0, "\203tri", "\043")),
                finds("t (", "too long for type", db -> db.forge("t", 0, "\303\251_", "abc")),
                finds("t (", "violates check constraint", db -> db.forge("t", 0, "tri", "bad")),
                finds("blank (", "not-null", db -> db.forge("blank", 0, page -> page.put(PAGE - 1, (byte) 0))),
                finds(
                        "child (",
                        "more values than the table has columns",
                        db -> db.forge("child", 0, "\001\204key3", "\002\200\203")),
                finds("child (", "violates foreign key", db -> db.forge("child", 0, "key3", "key2")),
                large(
                        "slot 1 has a large value, but not the flag",
                        page -> page.put(field(page, 1, "flags"), (byte) 0)),
                large(
                        "slot 1 has a large value that is deleted",
                        page -> page.put(field(page, 0, "xmax") + 5, (byte) 1)),
                large("bytes of a large value", page -> page.put(pointerEnd(page, 1) - 1, (byte) 1)),
                large("something points to it, but the file has", page -> page.put(pointerEnd(page, 1) - 4, (byte) 1)),
                large("claims more bytes than the file has", page -> page.put(pointerEnd(page, 1) - 10, (byte) 1)),
                large("does not expand", page -> page.put(pointerEnd(page, 1) - 11, (byte) 1)),
                large("live chunks of large values", page -> page.put(field(page, 1, "xmax") + 5, (byte) 1)),
                finds(
                        "big (",
                        "loops, or runs into another",
                        db -> db.forge(
                                "big",
                                2,
                                page -> page.putInt(new HeapPage(page).payloadOffset(0), 2)
                                        .putChar(new HeapPage(page).payloadOffset(0) + 4, (char) 0))));
    }

    static Stream<Arguments> trees() {
        return Stream.of(
                leaf(
                        "not the index page that its parent points to",
                        page -> page.put(offsetOf(page, "level"), (byte) 1)),
                leaf(
                        "its slots, entries and prefix overlap",
                        page -> page.putChar(offsetOf(page, "entries"), (char) 60_000)),
                leaf(
                        "entry 1 has an impossible length",
                        page -> page.putChar(offsetOf(page, "entry 1 body") + 2, (char) 60_000)),
                leaf("entry 1 is out of range", page -> page.putChar(offsetOf(page, "entry 1 body"), (char) 60_000)),
                leaf("entry 2 is out of order", page -> page.put(offsetOf(page, "entry 1 head"), (byte) 99)),
                leaf("its entries leave holes", page -> page.putChar(offsetOf(page, "entries"), (char) 3)),
                leaf(
                        "outside the range that its parent gives it",
                        page -> page.put(PAGE - new TreePage(page).prefixLength(), (byte) 2)),
                leaf(
                        "its right link leads to page 1 instead of page 2",
                        page -> page.putInt(offsetOf(page, "right sibling"), 1)),
                root(
                        "its right link leads to page 1 instead of no page",
                        page -> page.putInt(offsetOf(page, "right sibling"), 1)),
                root("two pointers lead to it", page -> page.putInt(offsetOf(page, "first child"), 0)),
                root(
                        "something points to it, but the file has",
                        page -> page.putInt(offsetOf(page, "first child"), -7)),
                finds(
                        "few_pkey (",
                        "is not padded with zeros",
                        db -> db.forge("few_pkey", 0, page -> page.put(offsetOf(page, "entry 0 head") + 3, (byte) 1))),
                root("neither in the tree nor free", page -> {
                    TreePage node = new TreePage(page);
                    page.putChar(offsetOf(page, "lowest body"), (char)
                            (node.lowestBody() + node.bodyLength(node.count() - 1)));
                    page.putChar(offsetOf(page, "entries"), (char) (node.count() - 1));
                }));
    }

    static Stream<Arguments> indexesAgainstTables() {
        return Stream.of(
                finds(
                        "t_pkey (",
                        "the entry for row (0,2) does not match the row",
                        db -> db.forge("t", 0, "key3", "key4")),
                finds("t_pkey (", "no entry for the live row (0,2)", db -> db.forge("t", 0, "key3", "key4")),
                finds(
                        "t_pkey (",
                        "names (0,9), where no row begins",
                        db -> db.forge(
                                "t_pkey",
                                0,
                                page -> page.put(
                                        new TreePage(page).bodyOffset(2) + new TreePage(page).bodyLength(2) - 1,
                                        (byte) 9))),
                finds(
                        "t_pkey (",
                        "share the unique key ('key2')",
                        db -> db.forge("t", 0, "key3", "key2")
                                .forge("t", 0, page -> page.put(field(page, 1, "xmax") + 5, (byte) 0))
                                .forge("t_pkey", 0, page -> page.put(new TreePage(page).bodyOffset(2), (byte) '2'))));
    }

    static Stream<Arguments> catalog() {
        return Stream.of(
                finds(
                        "the catalog",
                        "a foreign key names a table that does not exist",
                        db -> db.forge("1.pages", 0, page -> {
                            HeapPage slots = new HeapPage(page);
                            int name = Specimen.indexOf(page, "\005child");
                            int slot = 0;
                            while (slots.offset(slot) > name) slot++;
                            page.put(field(page, slot, "xmax") + 5, (byte) 1);
                        })),
                finds("the catalog", "it stores checksum", db -> db.flip("1.pages", 99)),
                finds(
                        "the catalog",
                        "holds no catalog entry",
                        db -> db.forge("1.pages", 0, page -> page.put(new HeapPage(page).payloadOffset(0), (byte) 0))),
                finds(
                        "the catalog",
                        "belongs to no table",
                        db -> db.forge("1.pages", 0, page -> page.put(field(page, 0, "xmax") + 5, (byte) 1))),
                finds("the catalog", "has the name of another entry", db -> db.forge("1.pages", 0, "twin2", "twin1")),
                finds(
                        "the catalog",
                        "\"twin2\" cannot be used",
                        db -> editEntry(
                                db,
                                "twin2",
                                table -> table.withColumn(
                                        0,
                                        table.columns()
                                                .get(0)
                                                .with(table.columns()
                                                        .get(0)
                                                        .column()
                                                        .named("c"))))),
                finds(
                        "the catalog",
                        "has the file of another entry",
                        db -> editEntry(db, "twin1", table -> table.inFile(Catalog.FILE_ID))),
                finds(
                        "the catalog",
                        "has the id of another entry",
                        db -> editEntry(
                                db,
                                "twin1",
                                table -> new TableEntry(2, "twin1", table.fileId(), table.columns(), table.checks()))));
    }

    @ParameterizedTest(name = "{0}{1}")
    @MethodSource({"files", "heapPages", "rows", "trees", "indexesAgainstTables", "catalog"})
    void findsDamage(String object, String problem, Harm harm) throws IOException {
        Specimen database = whole.copyTo(directory);
        harm.to(database);
        Cli.Result result = Cli.run("verify", directory);
        assertThat(result.err()).isEmpty();
        assertThat(result.out().lines()).anyMatch(line -> line.startsWith(object) && line.contains(problem));
        assertThat(result.status()).isEqualTo(ExitStatus.FAULT);
    }

    private static Arguments finds(String object, String problem, Harm harm) {
        return Arguments.of(object, problem, harm);
    }

    private static Arguments heap(String problem, Consumer<ByteBuffer> edit) {
        return finds("t (", problem, db -> db.forge("t", 0, edit));
    }

    private static Arguments large(String problem, Consumer<ByteBuffer> edit) {
        return finds("big (", problem, db -> db.forge("big", 0, edit));
    }

    private static Arguments root(String problem, Consumer<ByteBuffer> edit) {
        return finds("numbers_pkey (", problem, db -> db.forge("numbers_pkey", 0, edit));
    }

    private static Arguments leaf(String problem, Consumer<ByteBuffer> edit) {
        return finds("numbers_pkey (", problem, db -> db.forge("numbers_pkey", 1, edit));
    }

    private static void editEntry(Specimen database, String name, UnaryOperator<TableEntry> edit) throws IOException {
        TableEntry entry;
        try (Inspection inspection = Inspection.of(database.directory())) {
            entry = ((CompiledTable) inspection.find(name).orElseThrow().table()).entry();
        }
        database.forge("1.pages", 0, latin1(EntryCodec.encode(entry)), latin1(EntryCodec.encode(edit.apply(entry))));
    }

    private static String latin1(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    /** Only the older header has bits to spare. The page gets one tuple of 32 bytes; see FormatOneHeap. */
    private static void toFormatOneWithAnUnknownFlag(ByteBuffer page) {
        page.put(offsetOf(page, "kind"), (byte) PageHeader.FORMAT_ONE_HEAP);
        page.putChar(offsetOf(page, "slots"), (char) 1).putChar(offsetOf(page, "lowest tuple"), (char) (PAGE - 32));
        page.putInt(offsetOf(page, "slot 0"), (PAGE - 32) << 16 | 32);
        page.put(field(page, 0, "flags"), (byte) 64);
    }

    private static int field(ByteBuffer page, int slot, String name) {
        return offsetOf(page, "slot " + slot + " " + name);
    }

    /** A row of table big ends in its pointer; see LargeValue. */
    private static int pointerEnd(ByteBuffer page, int slot) {
        HeapPage heap = new HeapPage(page);
        return heap.offset(slot) + heap.length(slot);
    }
}
