package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.RoutineCalls;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.SessionSequences;
import dev.sengi.expression.SessionServices;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.CatalogContext;
import dev.sengi.sql.catalog.CatalogSnapshot;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.sql.spill.Spillable;
import dev.sengi.type.StreamedValue;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the nodes of one plan share: the frame, and everything that belongs to the present run. */
public final class Execution implements CatalogContext {
    private static final int PAGE_BYTES = 8192;

    private final Session session;

    private final @Nullable Object[] parameters;
    private @Nullable Command command;
    private @Nullable CatalogSnapshot catalog;
    private long workBytes;
    private @Nullable Instant statementTime;
    private int slots;
    private @Nullable StreamedValue lastStreamed;
    private @Nullable Object lastLoaded;
    private int localCount;
    private final List<Spillable> borrowed = new ArrayList<>(0);
    boolean measuresNodes;
    boolean showsEstimates;
    private RowSource result = RowSource.EMPTY;

    /** The latest opening of each node that runs as batches; made with the first. */
    private final RunVariable<Openings> openings = new RunVariable<>(this);

    private static final class Openings implements Spillable {
        final IdentityHashMap<Node, Spillable> byNode = new IdentityHashMap<>();

        @Override
        public void close() {
            for (Spillable opening : byNode.values()) opening.close();
        }
    }

    /** The values of the plan's {@link RunVariable}s. */
    @Nullable
    Object[] locals = {};

    @Nullable
    Object[] frame = {};

    /** For a plan whose text has so many parameters, and whose binding took so many slots. */
    public Execution(Session session, int parameterCount, int boundSlots) {
        this.session = session;
        parameters = new Object[parameterCount];
        slots = boundSlots;
    }

    /** Has the nodes that are labelled from here on count their work, and show it in their lines. */
    public void measureNodes() {
        measuresNodes = true;
    }

    /** Has the nodes' lines show their estimates. */
    public void showEstimates() {
        showsEstimates = true;
    }

    /** Reserves a slot of the frame. */
    public int newSlot() {
        return slots++;
    }

    int newLocal() {
        return localCount++;
    }

    /** Starts a run. Each sort, hash table or buffer in it may keep {@code workBytes} on the heap. */
    public void start(Node root, Command statement, @Nullable Object[] values, long workBytes) {
        command = statement;
        statementTime = null;
        statement.streamLargeValues();
        this.workBytes = workBytes;
        if (frame.length != slots) frame = new Object[slots];
        if (locals.length != localCount) locals = new Object[localCount];
        System.arraycopy(values, 0, parameters, 0, parameters.length);
        result = root.open();
    }

    /** Puts the root's next row in the frame, or returns false. */
    public boolean next() {
        boolean found = result.next();
        forgetLoaded();
        return found;
    }

    /** Ends a run, however far it came, and gives back its memory and files. It needs no free heap. */
    public void end() {
        command = null;
        catalog = null;
        result = RowSource.EMPTY;
        Arrays.fill(frame, null);
        Arrays.fill(parameters, null);
        forgetLoaded();
        for (int i = 0; i < locals.length; i++) dropLocal(i);
        while (!borrowed.isEmpty()) borrowed.remove(borrowed.size() - 1).close();
    }

    void dropLocal(int index) {
        Object value = locals[index];
        locals[index] = null;
        if (value instanceof Spillable rows) rows.close();
    }

    /** Closes what the node's last opening holds, and has this closed with the run at the latest. */
    void keepOpening(Node node, Spillable opening) {
        Openings known = openings.get();
        Spillable last = (known != null ? known : openings.set(new Openings())).byNode.put(node, opening);
        if (last != null) last.close();
    }

    /** A streamed parameter lies in the session's spool, which only its own thread may read. */
    int mostHelpers() {
        for (Object value : parameters) {
            if (value instanceof StreamedValue) return 0;
        }
        return settings().parallelWorkers();
    }

    /** Whether so many pages, or as many rows as they might hold, are worth setting up batches for. */
    boolean isWorthBatches(double pages) {
        return pages * PAGE_BYTES >= settings().minBatchBytes();
    }

    private Settings settings() {
        return (Settings) requireNonNull(session.settings());
    }

    /** A context with this run's parameters, in which another thread evaluates what needs no more of the session than its zone. */
    Execution forHelper() {
        Execution helper = new Execution(session, parameters.length, 0);
        System.arraycopy(parameters, 0, helper.parameters, 0, parameters.length);
        return helper;
    }

    /** The engine's session. */
    public Session session() {
        return session;
    }

    /** The row in a slot, which must have one. */
    public @Nullable Object[] row(int slot) {
        return (Object[]) requireNonNull(frame[slot]);
    }

    @Override
    public CatalogSnapshot catalog() {
        if (catalog == null) catalog = new CatalogSnapshot(session);
        return catalog;
    }

    @Override
    public Instant transactionTime() {
        return session.transactionTime();
    }

    /** It is kept, because each fetch of a streamed result starts the session's clock again. */
    @Override
    public Instant statementTime() {
        if (statementTime == null) statementTime = session.context().statementTime();
        return statementTime;
    }

    @Override
    public SessionSequences sequences() {
        return session.sequences();
    }

    @Override
    public SessionServices services() {
        return session.context().services();
    }

    @Override
    public RoutineCalls routines() {
        return session.routines();
    }

    /** Has rows that a function gave closed with the run, in case they are not read to their end. */
    public void closeAtEnd(Spillable rows) {
        borrowed.add(rows);
    }

    @Override
    public ZoneId timeZone() {
        return session.timeZone();
    }

    @Nullable
    Object parameter(int index) {
        return parameters[index] instanceof UntypedTime time ? time.text() : parameters[index];
    }

    /** An untyped parameter as a value of that type, if it can be had without reading text. */
    @Nullable
    Object parameterAs(int index, DataType type) {
        return parameters[index] instanceof UntypedTime time ? time.as(type) : null;
    }

    /** The whole value. The latest is kept until a row is given, since an expression often reads one several times. */
    Object load(StreamedValue value) {
        if (!value.equals(lastStreamed)) {
            forgetLoaded();
            lastLoaded = value.load();
            lastStreamed = value;
        }
        return requireNonNull(lastLoaded);
    }

    private void forgetLoaded() {
        lastStreamed = null;
        lastLoaded = null;
    }

    /** The running statement. */
    public Command command() {
        return requireNonNull(command);
    }

    long workBytes() {
        return workBytes;
    }

    RowSorter newSorter(long wanted) {
        return new RowSorter(workBytes, wanted, session::checkCancelled);
    }

    @Nullable
    Object value(Scalar scalar) {
        return scalar.evaluate(frame, this);
    }

    @Nullable
    Object[] values(Scalar[] scalars) {
        @Nullable Object[] values = new Object[scalars.length];
        for (int i = 0; i < values.length; i++) values[i] = scalars[i].evaluate(frame, this);
        return values;
    }

    /** Whether the condition is true; an absent one is. */
    boolean holds(@Nullable Scalar condition) {
        return condition == null || (value(condition) instanceof Boolean truth && truth);
    }

    @Nullable
    Object[] save(int[] saved) {
        @Nullable Object[] rows = new Object[saved.length];
        for (int i = 0; i < saved.length; i++) rows[i] = frame[saved[i]];
        return rows;
    }

    void restore(int[] saved, @Nullable Object[] rows) {
        for (int i = 0; i < saved.length; i++) frame[saved[i]] = rows[i];
    }

    void clear(int[] emptied) {
        for (int slot : emptied) frame[slot] = null;
    }

    @Override
    public void checkCancelled() {
        session.checkCancelled();
    }
}
