package dev.sengi.tools.torture;

import static dev.sengi.tools.torture.RecordingSession.View.LATEST;
import static dev.sengi.tools.torture.RecordingSession.View.SNAPSHOT;

import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.error.UniqueViolationException;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The statements of the serializable workload, each with what its outcome says about the rows. */
final class SerialStatements {
    private static final String COLUMNS = """
            id int primary key, code int not null, place int not null, weight int not null, open boolean not null,
            owner int, prior bigint not null, stamp bigint not null""";

    static final String SCHEMA = """
            create table owners (%1$s);
            create table items (%1$s, unique (code), foreign key (owner) references owners);
            create index on items (place, id);
            create index on items (owner);
            create index on items (weight) where open;
            create index on items ((place + weight))""".formatted(COLUMNS);

    static final List<Consumer<SerialStatements>> READS = List.of(
            SerialStatements::scanItems,
            SerialStatements::scanOwners,
            SerialStatements::findById,
            SerialStatements::findByCode,
            SerialStatements::findOwner,
            SerialStatements::readRange,
            SerialStatements::readFirstFew,
            SerialStatements::readLastFew,
            SerialStatements::readPartialIndex,
            SerialStatements::readExpressionIndex);

    /** In groups that give up keys as they take them, so that a key is about as often absent as present. */
    static final List<List<Consumer<SerialStatements>>> WRITES = List.of(
            List.of(SerialStatements::insert, SerialStatements::delete),
            List.of(SerialStatements::insertUnlessIdTaken, SerialStatements::delete),
            List.of(SerialStatements::insertUnlessCodeTaken, SerialStatements::delete),
            List.of(SerialStatements::upsert, SerialStatements::delete),
            List.of(SerialStatements::touch, SerialStatements::touchRange),
            List.of(SerialStatements::move),
            List.of(SerialStatements::changeCode),
            List.of(SerialStatements::changeOwner, SerialStatements::upsertOwner, SerialStatements::deleteOwner));

    private static final String INSERT = "insert into items values (?, ?, ?, ?, ?, ?, 0, ?) ";
    private static final Comparator<StampedRow> BY_PLACE =
            Comparator.comparingInt(StampedRow::place).thenComparingInt(StampedRow::id);

    private final RecordingSession session;
    private final SplittableRandom random;
    private final int keyCount;
    private final LongSupplier stamps;

    /** Each column takes about {@code keyCount} different values. */
    SerialStatements(RecordingSession session, SplittableRandom random, int keyCount, LongSupplier stamps) {
        this.session = session;
        this.random = random;
        this.keyCount = keyCount;
        this.stamps = stamps;
    }

    private void scanItems() {
        select(StampedRow::isItem, "select * from items");
    }

    private void scanOwners() {
        select(row -> !row.isItem(), "select * from owners");
    }

    private void findById() {
        int id = key();
        select(hasId(id), "select * from items where id = ?", id);
    }

    private void findByCode() {
        int code = key();
        select(hasCode(code), "select * from items where code = ?", code);
    }

    private void findOwner() {
        int id = ownerId();
        select(hasId(id), "select * from owners where id = ?", id);
    }

    private void readRange() {
        int low = key();
        int high = low + random.nextInt(3);
        select(isPlaced(low, high), "select * from items where place between ? and ?", low, high);
    }

    private void readFirstFew() {
        int low = key();
        selectFew(isPlaced(low, keyCount), BY_PLACE, "place >= ? order by place, id", low);
    }

    private void readLastFew() {
        int high = key();
        selectFew(isPlaced(0, high - 1), BY_PLACE.reversed(), "place < ? order by place desc, id desc", high);
    }

    private void readPartialIndex() {
        int low = key();
        select(
                row -> row.isItem() && row.open() && row.weight() >= low && row.weight() < low + 3,
                "select * from items where open and weight >= ? and weight < ?",
                low,
                low + 3);
    }

    private void readExpressionIndex() {
        int sum = key() + key();
        select(
                row -> row.isItem() && row.place() + row.weight() == sum,
                "select * from items where place + weight = ?",
                sum);
    }

    private void select(Predicate<StampedRow> condition, String sql, @Nullable Object... values) {
        session.saw(SNAPSHOT, condition, session.run(sql, values), StampedRow::stamp);
    }

    /** A query that reaches its limit says nothing of the rows after its last. */
    private void selectFew(Predicate<StampedRow> range, Comparator<StampedRow> order, String clauses, int bound) {
        int limit = random.nextInt(1, 4);
        List<StampedRow> rows = session.run("select * from items where " + clauses + " limit " + limit, bound);
        Predicate<StampedRow> read =
                rows.size() < limit ? range : range.and(row -> order.compare(row, rows.get(limit - 1)) <= 0);
        session.saw(SNAPSHOT, read, rows, StampedRow::stamp);
    }

    private void insert() {
        tryInsert(newItem(), "");
    }

    private void insertUnlessIdTaken() {
        StampedRow item = newItem();
        Predicate<StampedRow> arbiter = hasId(item.id());
        if (tryInsert(item, "on conflict (id) do nothing").isEmpty()) session.sawPresent(LATEST, arbiter);
        else session.sawAbsent(LATEST, arbiter);
    }

    private void insertUnlessCodeTaken() {
        StampedRow item = newItem();
        Predicate<StampedRow> arbiter = hasCode(item.code());
        if (tryInsert(item, "on conflict (code) do nothing").isEmpty()) session.sawPresent(LATEST, arbiter);
        else session.sawAbsent(LATEST, arbiter);
    }

    private void upsert() {
        StampedRow item = newItem();
        sawUpsert(
                item.id(),
                tryInsert(
                        item,
                        "on conflict (id) do update set place = excluded.place, prior = items.stamp, stamp = excluded.stamp"));
    }

    private void upsertOwner() {
        int id = ownerId();
        List<StampedRow> rows = session.run("""
                insert into owners values (?, 0, 0, 0, false, null, 0, ?) \
                on conflict (id) do update set prior = owners.stamp, stamp = excluded.stamp returning *""", id, stamps.getAsLong());
        sawUpsert(id, rows);
        session.stored(rows);
    }

    private void sawUpsert(int id, List<StampedRow> rows) {
        session.saw(LATEST, hasId(id), rows.get(0).prior() == 0 ? List.of() : rows, StampedRow::prior);
    }

    private List<StampedRow> tryInsert(StampedRow item, String onConflict) {
        List<StampedRow> rows;
        try {
            rows = session.run(
                    INSERT + onConflict + " returning *",
                    item.id(),
                    item.code(),
                    item.place(),
                    item.weight(),
                    item.open(),
                    item.owner() == 0 ? null : item.owner(),
                    item.stamp());
        } catch (UniqueViolationException e) {
            session.sawPresent(LATEST, e.columns().contains("id") ? hasId(item.id()) : hasCode(item.code()));
            throw e;
        } catch (ForeignKeyViolationException e) {
            session.sawAbsent(SNAPSHOT, hasId(item.owner()));
            throw e;
        }
        if (!rows.isEmpty() && rows.get(0).prior() == 0) {
            session.claimed(hasId(item.id()));
            session.claimed(hasCode(item.code()));
            if (item.owner() != 0) session.sawPresent(SNAPSHOT, hasId(item.owner()));
        }
        session.stored(rows);
        return rows;
    }

    /** Changes no indexed column. */
    private void touch() {
        int id = key();
        update(hasId(id), "where id = ?", stamps.getAsLong(), id);
    }

    private void touchRange() {
        int low = key();
        update(isPlaced(low, low + 1), "where place between ? and ?", stamps.getAsLong(), low, low + 1);
    }

    private void move() {
        int id = key();
        String clauses = ", place = ?, weight = ?, open = not open where id = ?";
        update(hasId(id), clauses, stamps.getAsLong(), key(), key(), id);
    }

    private void changeCode() {
        int old = key();
        int code = (old + random.nextInt(1, keyCount)) % keyCount;
        try {
            if (update(hasCode(old), ", code = ? where code = ?", stamps.getAsLong(), code, old))
                session.claimed(hasCode(code));
        } catch (UniqueViolationException e) {
            session.sawPresent(LATEST, hasCode(code));
            throw e;
        }
    }

    private void changeOwner() {
        int id = key();
        int owner = ownerId();
        try {
            if (update(hasId(id), ", owner = ? where id = ?", stamps.getAsLong(), owner, id))
                session.sawPresent(SNAPSHOT, hasId(owner));
        } catch (ForeignKeyViolationException e) {
            session.sawAbsent(SNAPSHOT, hasId(owner));
            throw e;
        }
    }

    /** The first value is the stamp. Returns whether any row was changed. */
    private boolean update(Predicate<StampedRow> condition, String clauses, @Nullable Object... values) {
        List<StampedRow> rows =
                session.run("update items set prior = stamp, stamp = ? " + clauses + " returning *", values);
        session.saw(SNAPSHOT, condition, rows, StampedRow::prior);
        session.stored(rows);
        return !rows.isEmpty();
    }

    private void delete() {
        deleteFrom("items", key());
    }

    /** A refusal is not noted, since it does not tell which of the owner's items stood in the way. */
    private void deleteOwner() {
        int id = ownerId();
        if (deleteFrom("owners", id)) session.sawAbsent(LATEST, row -> row.owner() == id);
    }

    private boolean deleteFrom(String table, int id) {
        List<StampedRow> rows = session.run("delete from " + table + " where id = ? returning *", id);
        session.saw(SNAPSHOT, hasId(id), rows, StampedRow::stamp);
        session.deleted(rows);
        return !rows.isEmpty();
    }

    private StampedRow newItem() {
        int owner = random.nextInt(3) == 0 ? ownerId() : 0;
        return new StampedRow(key(), key(), key(), key(), random.nextBoolean(), owner, 0, stamps.getAsLong());
    }

    private int key() {
        return random.nextInt(keyCount);
    }

    private int ownerId() {
        return StampedRow.FIRST_OWNER + key();
    }

    private static Predicate<StampedRow> hasId(int id) {
        return row -> row.id() == id;
    }

    private static Predicate<StampedRow> hasCode(int code) {
        return row -> row.isItem() && row.code() == code;
    }

    private static Predicate<StampedRow> isPlaced(int low, int high) {
        return row -> row.isItem() && row.place() >= low && row.place() <= high;
    }
}
