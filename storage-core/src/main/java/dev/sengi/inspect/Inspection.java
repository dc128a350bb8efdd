package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageFiles;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Backend;
import dev.sengi.engine.DurableState;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.PageHeader;
import dev.sengi.recovery.ControlFile;
import dev.sengi.recovery.NotADatabaseException;
import dev.sengi.recovery.Recovery;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Finding;
import dev.sengi.spi.StoreOptions;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.StatusTable;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Pages;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.LogEnd;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * As much of a database as can be learnt without locking or changing it: the control file, where the log ends, and the
 * state that recovery would give, which lives in a temporary overlay. Whatever fails becomes a fault, and the rest goes on.
 */
public final class Inspection implements AutoCloseable {
    private static final long POOL_BYTES = Math.min(32L << 20, StoreOptions.DEFAULTS.poolBytes());
    private static final StoreOptions READ_ONLY = new StoreOptions(
            false,
            true,
            POOL_BYTES,
            StoreOptions.DEFAULTS.segmentBytes(),
            StoreOptions.DEFAULTS.checkpointBytes(),
            true,
            false);

    private final Path directory;
    private final Disk disk;
    private final List<Finding> faults = new ArrayList<>();
    private final List<RelationFile> relations = new ArrayList<>();
    private final List<ObjectSummary> objects = new ArrayList<>();
    private @Nullable ControlFile control;
    private @Nullable LogEnd logEnd;
    private @Nullable Engine engine;
    private Outcomes outcomes = Outcomes.NONE;
    private boolean catalogIsWhole = true;

    private Inspection(Path directory) throws IOException {
        this.directory = directory;
        this.disk = RealDisk.openReadOnly(directory, false);
    }

    /** Fails, with 3D000, only if the directory is no database at all, or one of a later format. */
    public static Inspection of(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            throw new SengiException(
                    SqlState.INVALID_CATALOG_NAME,
                    "There is no database at " + directory
                            + (Files.exists(directory)
                                    ? ": it is a file, and a database is a directory."
                                    : ". Check the path."));
        }
        Inspection inspection = new Inspection(directory);
        try {
            inspection.readControl();
            inspection.recover();
            inspection.listRelations();
            return inspection;
        } catch (IOException | RuntimeException e) {
            inspection.close();
            throw e;
        }
    }

    private void readControl() throws IOException {
        try {
            control = ControlFile.read(disk);
            return;
        } catch (NotADatabaseException e) {
            if (e.isNewerFormat() || fileIds().isEmpty())
                throw new SengiException(SqlState.INVALID_CATALOG_NAME, String.valueOf(e.getMessage()));
        } catch (DamageException | ArithmeticException e) {
            // Worded below, as for a file that is missing or does not begin as it should.
        }
        faults.add(new Finding(
                "the control file",
                ControlFile.NAME,
                -1,
                "it is missing or damaged, so nothing tells which transactions committed",
                "Restore a backup. `sengi page FILE` still shows the rows in each file."));
    }

    private void recover() throws IOException {
        ControlFile found = control;
        if (found == null) return;
        LogEnd end = findLogEnd(found);
        logEnd = end;
        if (end.damage() != null)
            faults.add(new Finding("the log", segments().nameAt(end.lsn()), -1, end.damage(), Damage.REMEDY));
        String problem = Damage.in(() -> engine = (Engine) Engine.openDamaged(disk, READ_ONLY));
        if (problem == null) {
            StatusTable statuses = requireNonNull(engine)
                    .withBackend(work -> work.internals().transactions().statuses());
            outcomes = new Outcomes(statuses, end.damage() == null, found.clean());
            return;
        }
        faults.add(new Finding("recovery", ControlFile.NAME, -1, problem, "Restore a backup."));
        Damage.in(() -> outcomes = new Outcomes(DurableState.outcomesIn(found.state()), found.clean(), found.clean()));
    }

    private LogEnd findLogEnd(ControlFile from) throws IOException {
        if (from.clean()) return new LogEnd(from.redoLsn(), from.durableLsn(), null);
        return Recovery.findEnd(new Segments(disk, from.segmentBytes()), from);
    }

    private void listRelations() throws IOException {
        if (engine != null) engine.withBackend(this::listRecovered);
        else fileIds().forEach(id -> relations.add(RelationFile.unnamed(id, null)));
    }

    private boolean listRecovered(Backend work) {
        Catalog catalog = work.internals().catalog();
        PageFiles files = work.internals().files();
        catalogIsWhole = catalog.isWhole()
                && Damage.in(() -> requireSoundPages(catalog.heap().file())) == null;
        for (Entry entry : catalog.read(null, Entries::all)) {
            if (entry instanceof TableEntry
                    && Damage.in(() -> add(requireNonNull(work.tables.find(entry.id())))) != null)
                catalogIsWhole = false;
        }
        Damage.in(() -> objects.addAll(ObjectSummary.allIn(work.tables.listing())));
        // Beside a whole catalog, any other file is a leftover that the next opening deletes.
        Set<Integer> unnamed = catalogIsWhole ? new TreeSet<>(Set.of(Catalog.FILE_ID)) : files.ids();
        relations.forEach(relation -> unnamed.remove(relation.fileId()));
        unnamed.forEach(id -> relations.add(RelationFile.unnamed(id, files.get(id))));
        return true;
    }

    /** A wrong slot can hide an entry without making anything fail. */
    private void requireSoundPages(PageFile catalog) {
        for (int number = 0; number < catalog.pageCount(); number++) {
            String fault = PageCheck.ofHeap(new HeapPage(Pages.copy(catalog, number)), number, outcomes.ifComplete());
            if (fault != null) throw catalog.damaged(number, fault);
        }
    }

    private void add(CompiledTable table) {
        relations.add(new RelationFile(
                table.displayName(),
                RelationFile.Kind.TABLE,
                table.fileId(),
                table,
                null,
                table.heap().file()));
        for (CompiledIndex index : table.allIndexes())
            relations.add(new RelationFile(
                    SchemaNames.display(SchemaNames.shortest(table.schema(), index.name())),
                    RelationFile.Kind.INDEX,
                    index.fileId(),
                    table,
                    index,
                    index.tree().file()));
    }

    private List<Integer> fileIds() throws IOException {
        return disk.list().stream()
                .map(PageFile::idOf)
                .filter(id -> id > 0)
                .sorted()
                .toList();
    }

    /** The schemas, sequences and views, which have no files. */
    public List<ObjectSummary> objects() {
        return objects;
    }

    /** The directory, as the user named it. */
    public Path directory() {
        return directory;
    }

    /** Null if the control file is missing or damaged. */
    public @Nullable ControlSummary control() {
        if (control == null || logEnd == null) return null;
        return new ControlSummary(control.version(), control.redoLsn(), logEnd.lsn(), control.segmentBytes());
    }

    /** The size of each of its pages. */
    public int pageBytes() {
        return PageHeader.PAGE_BYTES;
    }

    /** The id that the next transaction would get. */
    public long nextTransaction() {
        return outcomes.statuses().nextXid();
    }

    /** Whether the state that recovery would give could be had. */
    public boolean isRecovered() {
        return engine != null;
    }

    /** Checks that state, if there is one, against itself. */
    public void verify(Consumer<Finding> findings) {
        if (engine != null) engine.verify(findings);
    }

    /** Why the log ends where it does, in words. Only for a database with a control file. */
    public String logEndReason() throws IOException {
        if (requireNonNull(control).clean()) return "the database was closed there";
        if (requireNonNull(logEnd).damage() != null) return "it is damaged there";
        byte[] next = new byte[Long.BYTES];
        segments().read(logEnd.lsn(), next, next.length);
        return Arrays.equals(next, new byte[next.length])
                ? "nothing was written there"
                : "what follows is a torn record or old bytes, and was never synced as part of it";
    }

    @Nullable
    ControlFile controlFile() {
        return control;
    }

    /** Whether the database was closed, in words. Without its lock, a crash cannot be told from a running process. */
    public String state() {
        return control == null ? "unknown" : control.clean() ? "clean" : "open or crashed";
    }

    /** Null without a control file. */
    @Nullable
    LogEnd logEnd() {
        return logEnd;
    }

    /** The recovered database, read-only; null if it could not be opened. */
    @Nullable
    Engine engine() {
        return engine;
    }

    /** How transactions ended, as far as that is known. */
    Outcomes outcomes() {
        return outcomes;
    }

    /** Each table followed by its indexes, then the catalog and any file that it does not name. */
    public List<RelationFile> relations() {
        return List.copyOf(relations);
    }

    /** False if some definitions are lost. */
    public boolean catalogIsWhole() {
        return catalogIsWhole;
    }

    /** The log's files. Only for a database with a control file. */
    Segments segments() throws IOException {
        return new Segments(disk, requireNonNull(control).segmentBytes());
    }

    /** How many files the log has. */
    public long logFileCount() throws IOException {
        return disk.list().stream().filter(Segments::isLogFile).count();
    }

    /** The table, index or page file of that name. */
    public Optional<RelationFile> find(String name) {
        // SQL folds names to lower case, so people may type them either way.
        return Stream.<Predicate<RelationFile>>of(
                        relation -> relation.name().equals(name),
                        relation -> relation.file().equals(name),
                        relation -> relation.name().equals(name.toLowerCase(Locale.ROOT)))
                .flatMap(test -> relations.stream().filter(test))
                .findFirst();
    }

    /** What is known of a page file, which the catalog need not name. */
    public RelationFile withFile(int fileId) {
        return relations.stream()
                .filter(relation -> relation.fileId() == fileId)
                .findFirst()
                .orElse(RelationFile.unnamed(fileId, null));
    }

    /** How much log recovery would redo. */
    public long bytesToRedo() {
        return control == null || logEnd == null ? 0 : logEnd.lsn() - control.redoLsn();
    }

    /** What is wrong with the control file and the log. */
    public List<Finding> faults() {
        return List.copyOf(faults);
    }

    /** Whether the database has been written to since this inspection began. */
    public boolean hasChanged() throws IOException {
        if (control == null || logEnd == null) return false;
        ControlFile now = ControlFile.read(disk);
        return now.salt() != control.salt()
                || now.redoLsn() != control.redoLsn()
                || (!now.clean() && new LogReader(segments(), now.salt(), logEnd.lsn()).next() != null);
    }

    @Override
    public void close() {
        if (engine != null) engine.close();
    }
}
