package dev.sengi.engine;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.guard.Lifecycle;
import dev.sengi.memory.MemoryDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.StoreStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One user's hold on an open database: a {@code Database} of the Java API, or a JDBC connection. Those of one directory
 * share an engine, which closes with the last of them, and which is recovered when it has halted. Thread-safe.
 */
public final class SharedStore implements Store {
    /** By real path, or by the name of an in-memory database. */
    private static final Map<Object, Users> BY_PLACE = new ConcurrentHashMap<>();

    private static volatile @Nullable Function<Store, Object> javaApi;
    private static volatile @Nullable Function<Object, Store> storeOfJavaApi;

    private final OpenDatabase database;
    private final StoreOptions options;
    private final Dependents dependents = new Dependents();
    private final Consumer<SharedStore> leave;
    private final ReentrantLock closing = new ReentrantLock();
    private volatile boolean closed;

    /** Who has one database open. Opening or closing one never holds up another. */
    private static final class Users {
        final Object place;
        final ReentrantLock lock = new ReentrantLock();

        @Nullable
        OpenDatabase database;

        int count;
        boolean includeJavaApi;
        /** For an in-memory database, what the latest user to leave asked for. */
        boolean keep = true;

        Users(Object place) {
            this.place = place;
        }

        /** Under the lock, as is {@code afterLeaving}, which is told whether the database was closed with that user. */
        SharedStore add(
                Supplier<OpenDatabase> opening, StoreOptions options, BiConsumer<SharedStore, Boolean> afterLeaving) {
            OpenDatabase shared = database != null ? database : opening.get();
            SharedStore store = new SharedStore(shared, options, leaving -> {
                lock.lock();
                try {
                    if (--count == 0) shared.close();
                    afterLeaving.accept(leaving, count == 0);
                } finally {
                    unlock();
                }
            });
            database = shared;
            count++;
            return store;
        }

        void unlock() {
            if (count == 0) BY_PLACE.remove(place, this);
            lock.unlock();
        }
    }

    private SharedStore(OpenDatabase database, StoreOptions options, Consumer<SharedStore> leave) {
        this.database = database;
        this.options = options;
        this.leave = leave;
    }

    /** Opens a disk for one user alone. */
    public static SharedStore open(Disk disk, StoreOptions options) {
        return alone(new OpenDatabase(disk, options), options);
    }

    private static SharedStore alone(OpenDatabase database, StoreOptions options) {
        return new SharedStore(database, options, store -> database.close());
    }

    /** For the Java API, which has one {@code Database} at a time that writes, and any number that only read. */
    public static SharedStore open(Path directory, StoreOptions options) {
        return withUsersOf(realPath(directory), users -> {
            OpenDatabase present = users.database;
            if (options.readOnly() && (present == null || present.options.readOnly()))
                return open(Opening.diskAt(directory, options), options);
            if (present != null) requireRoomForJavaApi(users, present.options, directory, options);
            SharedStore store = users.add(
                    () -> new OpenDatabase(Opening.diskAt(directory, options), options), options, (leaving, last) -> {
                        if (!options.readOnly()) users.includeJavaApi = false;
                        if (!last) leaving.endSessions();
                    });
            users.includeJavaApi |= !options.readOnly();
            return store;
        });
    }

    /** For a connection, which closes its own session before it closes this. The first one's sizes hold for all. */
    public static SharedStore connect(Path directory, StoreOptions options) {
        return withUsersOf(
                realPath(directory),
                users -> users.add(
                        () -> new OpenDatabase(Opening.diskAt(directory, options), options),
                        options,
                        (leaving, last) -> {}));
    }

    /** For the Java API. */
    public static SharedStore open(InMemory place, StoreOptions options) {
        return inMemory(place, options, true, SharedStore::endSessions);
    }

    /** For a connection. */
    public static SharedStore connect(InMemory place, StoreOptions options) {
        return inMemory(place, options, true, leaving -> {});
    }

    /** Holds a named in-memory database open while it is copied, and leaves it to its users whether it is then kept. */
    static SharedStore holdToCopy(String name, long maxBytes) {
        return inMemory(
                new InMemory(name, maxBytes, true, null), StoreOptions.DEFAULTS.mustExist(), false, leaving -> {});
    }

    /** A private in-memory database that starts as a copy of another, which may be in use. */
    public static SharedStore copyToMemory(Store original, long maxBytes, StoreOptions options) {
        MemoryDisk disk = new MemoryDisk("mem:", maxBytes);
        original.backup(disk);
        return alone(new OpenDatabase(disk, MemoryDatabases.forEngine(options, disk)), options);
    }

    private static SharedStore inMemory(
            InMemory place, StoreOptions options, boolean decidesKeeping, Consumer<SharedStore> leaveOthers) {
        if (options.archive().isUsed())
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "An in-memory database can neither have an archive nor follow one. Give it a directory.");
        Supplier<OpenDatabase> opening = () -> {
            MemoryDisk disk = MemoryDatabases.diskOf(place, options);
            return new OpenDatabase(disk, MemoryDatabases.forEngine(options, disk));
        };
        String name = place.name();
        if (name == null) return alone(opening.get(), options);
        return withUsersOf(
                name,
                users -> users.add(opening, options, (leaving, last) -> {
                    if (decidesKeeping) users.keep = place.keep();
                    if (last) MemoryDatabases.putAway(name, users.keep);
                    else leaveOthers.accept(leaving);
                }));
    }

    private static SharedStore withUsersOf(Object place, Function<Users, SharedStore> joining) {
        while (true) {
            Users users = BY_PLACE.computeIfAbsent(place, Users::new);
            users.lock.lock();
            try {
                // Its last user may have closed it while we waited.
                if (BY_PLACE.get(place) == users) return joining.apply(users);
            } finally {
                users.unlock();
            }
        }
    }

    private static void requireRoomForJavaApi(Users users, StoreOptions open, Path directory, StoreOptions wanted) {
        StoreOptions defaults = StoreOptions.DEFAULTS;
        String problem = null;
        if (users.includeJavaApi) problem = ". Share that Database between threads.";
        else if (open.readOnly()) problem = ", read-only. Close its connections first.";
        else if (!wanted.archive().isMetBy(open.archive()))
            problem = ", without this archive or its settings. Give the same, or close its connections first.";
        else if ((wanted.poolBytes() != open.poolBytes() && wanted.poolBytes() != defaults.poolBytes())
                || (wanted.checkpointBytes() != open.checkpointBytes()
                        && wanted.checkpointBytes() != defaults.checkpointBytes()))
            problem = ", with another size of pool or of checkpoint. Give the same, or close its connections first.";
        if (problem != null)
            throw new SengiException(
                    SqlState.OBJECT_IN_USE, directory.toAbsolutePath() + " is already open in this process" + problem);
    }

    /** Follows links as far as the path exists, so that a directory has the same name before and after its creation. */
    private static Path realPath(Path directory) {
        Path absolute = directory.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent != null && !Files.exists(absolute))
            return realPath(parent).resolve(absolute.getFileName()).normalize();
        try {
            return absolute.toRealPath();
        } catch (IOException e) {
            throw new StorageException(SqlState.IO_ERROR, "Cannot reach " + absolute + ": " + e, e);
        }
    }

    /** Lets the JDBC driver hand out a {@code Database}, and the server get at one's store. Neither is for users. */
    public static void registerJavaApi(Function<Store, Object> newDatabase, Function<Object, Store> storeOf) {
        javaApi = newDatabase;
        storeOfJavaApi = storeOf;
    }

    /** The hold that a {@code Database} has. */
    public static SharedStore of(Object database) {
        return (SharedStore) requireNonNull(storeOfJavaApi).apply(database);
    }

    /** What is closed before this hold is. */
    public Dependents dependents() {
        return dependents;
    }

    /** What is closed before the last hold on the database is. */
    public Dependents dependentsOfDatabase() {
        return database.dependents;
    }

    /** Another hold, which does not keep the engine open, and must be closed before this is. */
    public SharedStore borrow() {
        return new SharedStore(database, options, SharedStore::endSessions);
    }

    /** A {@code Database} on a {@link #borrow borrowed} hold. That class must be initialized. */
    public Object asJavaApi() {
        return requireNonNull(javaApi).apply(borrow());
    }

    /** Whether this hold refuses writes. */
    public boolean isReadOnly() {
        return options.readOnly();
    }

    /** How the first of its users opened it. */
    public StoreOptions openedWith() {
        return database.options;
    }

    private void endSessions() {
        database.presentEngine().endSessionsOf(this);
    }

    private Engine engine() {
        if (closed) throw Lifecycle.closed();
        return database.engine();
    }

    @Override
    public Session openSession() {
        EngineSession session = new EngineSession(this::engine, this, options);
        if (!closed) return session;
        // Closing may have looked for its sessions just before this one had its backend.
        session.close();
        throw Lifecycle.closed();
    }

    @Override
    public void checkpoint() {
        engine().checkpoint();
    }

    @Override
    public void backup(Disk target) {
        engine().backup(target);
    }

    @Override
    public long verify(Consumer<Finding> findings) {
        return engine().verify(findings);
    }

    @Override
    public void promote() {
        engine().promote();
        engine();
    }

    @Override
    public StoreStatistics statistics() {
        return database.presentEngine().statistics();
    }

    @Override
    public void close() {
        closing.lock();
        try {
            if (closed) return;
            dependents.close();
            closed = true;
            leave.accept(this);
        } finally {
            closing.unlock();
        }
    }
}
