package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.SessionClient;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.syntax.Statement;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A session's open portals. Those of SQL's {@code declare} and of the protocol's Bind share their names. Each ends with
 * its transaction, unless it was declared {@code with hold} and that commits.
 */
public final class Portals {
    /** The name of the portal that each Bind without one replaces. */
    public static final String UNNAMED = "";

    public static final int MAX_COUNT = 1000;

    private static final int COMMITTED = -1;

    private final TransactionBlock block;
    private final Map<String, Portal> byName = new LinkedHashMap<>();
    private @Nullable Portal unnamed;

    Portals(TransactionBlock block) {
        this.block = block;
    }

    /** The protocol's Bind. The statement runs when the portal is first {@linkplain Portal#open opened}. */
    public void bind(String name, TypedStatement statement, @Nullable Object[] values, boolean[] binary) {
        if (name.equals(UNNAMED)) remove(name);
        else requireRoom(name);
        add(
                name,
                new Portal(
                        statement.text(),
                        false,
                        binary,
                        statement.columns(),
                        () -> statement.execute(statement.text(), values)));
    }

    private void requireRoom(String name) {
        if (byName.containsKey(name))
            throw new SengiException(SqlState.DUPLICATE_CURSOR, "cursor \"" + name + "\" already exists");
        if (byName.size() >= MAX_COUNT)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "a session can have at most " + MAX_COUNT + " open cursors and portals; close some");
    }

    private void add(String name, Portal portal) {
        portal.savepointId = block.lastSavepointId();
        if (name.equals(UNNAMED)) unnamed = portal;
        else byName.put(name, portal);
    }

    public Portal get(String name) {
        Portal portal = name.equals(UNNAMED) ? unnamed : byName.get(name);
        if (portal != null) return portal;
        // The failure that closed it is the better answer.
        if (block.state() == TransactionBlock.State.FAILED) block.enter();
        throw new SengiException(SqlState.INVALID_CURSOR_NAME, "cursor \"" + name + "\" does not exist");
    }

    /** Closes it, if there is one. */
    public void remove(String name) {
        Portal portal = name.equals(UNNAMED) ? unnamed : byName.remove(name);
        if (name.equals(UNNAMED)) unnamed = null;
        if (portal != null) portal.close();
    }

    void closeAll() {
        closeIf(portal -> true);
    }

    void closeUnheld() {
        closeIf(portal -> !portal.withHold);
    }

    /** For a rollback to that savepoint, or with 0, of the whole transaction. */
    void closeOpenedSince(int savepointId) {
        if (unnamed != null || !byName.isEmpty()) closeIf(portal -> portal.savepointId >= savepointId);
    }

    void afterCommit() {
        closeUnheld();
        if (!byName.isEmpty()) byName.values().forEach(portal -> portal.savepointId = COMMITTED);
    }

    private void closeIf(Predicate<Portal> ended) {
        if (unnamed != null && ended.test(unnamed)) remove(UNNAMED);
        if (byName.isEmpty()) return;
        Map.copyOf(byName).forEach((name, portal) -> {
            if (ended.test(portal)) remove(name);
        });
    }

    /** Whether the statement does nothing but read or close the cursor that has this result. */
    boolean isUsedBy(@Nullable Statement statement, Result result) {
        String name = statement instanceof Statement.Fetch fetch
                ? fetch.cursor()
                : statement instanceof Statement.Close close ? close.cursor() : null;
        Portal portal = name == null ? null : byName.get(name);
        return portal != null && portal.reads(result);
    }

    boolean givesBinary(Statement statement) {
        Portal portal = statement instanceof Statement.Fetch fetch ? byName.get(fetch.cursor()) : null;
        return portal != null && isBinary(portal);
    }

    private static boolean isBinary(Portal portal) {
        return portal.binary().length == 1 && portal.binary()[0];
    }

    List<SessionClient.CursorInfo> describe() {
        List<SessionClient.CursorInfo> all = new ArrayList<>();
        byName.forEach((name, portal) -> all.add(new SessionClient.CursorInfo(
                name, portal.text, Instant.ofEpochMilli(portal.createdMillis), portal.withHold, isBinary(portal))));
        return all;
    }

    Result declare(
            Statement.Declare declare,
            PlannedStatement query,
            ParameterValues parameters,
            boolean mayStream,
            String text) {
        if (!declare.withHold()) block.requireBlock("DECLARE CURSOR");
        block.enter();
        requireRoom(declare.name());
        // An auto-commit transaction must not stay open for the sake of a cursor.
        boolean streams = mayStream && block.state() == TransactionBlock.State.EXPLICIT;
        Result rows = query.run(parameters, streams, Long.MAX_VALUE, null);
        Portal portal =
                new Portal(text, declare.withHold(), new boolean[] {declare.binary()}, rows.columns(), () -> rows);
        portal.start();
        add(declare.name(), portal);
        return Result.ofTag("DECLARE CURSOR");
    }

    Result fetch(Statement.Fetch fetch, long workBytes, ZoneId zone) {
        block.enter();
        Portal portal = get(fetch.cursor());
        List<ResultColumn> columns = portal.columns();
        if (columns == null || !portal.hasRun())
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "portal \"" + fetch.cursor() + "\" has no rows to fetch; execute it first");
        long count = fetch.count();
        if (fetch.direction() == Statement.Direction.ABSOLUTE && count >= 0) count -= portal.position;
        if (count < 0 || (count == 0 && portal.position > 0))
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "cursor can only scan forward; declare it again to go back");
        RowQueue rows = fetch.move() ? null : new RowQueue(workBytes);
        Result result =
                new Result(fetch.move() ? "MOVE" : "FETCH", fetch.move() ? List.of() : columns, rows, false, zone);
        try {
            for (; count > 0; count--) {
                @Nullable Object[] row = portal.next();
                if (row == null) break;
                boolean counts = count == 1 || fetch.direction() == Statement.Direction.FORWARD;
                if (counts) result.add(row);
                if (!counts || rows == null) SpooledValue.releaseAll(row);
            }
            return result;
        } catch (RuntimeException | Error e) {
            result.close();
            throw e;
        }
    }

    Result close(Statement.Close close) {
        block.enter();
        String name = close.cursor();
        if (name == null) {
            closeAll();
            return Result.ofTag("CLOSE CURSOR ALL");
        }
        get(name);
        remove(name);
        return Result.ofTag("CLOSE CURSOR");
    }
}
