package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Functions;
import dev.sengi.expression.SessionServices;
import dev.sengi.expression.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.spi.LockStatus;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionActivity;
import dev.sengi.spi.SessionClient;
import dev.sengi.spi.SessionMonitor;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import dev.sengi.util.NamedOid;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;

/** The views and functions about the sessions: what each does and locks, and how to end it. */
final class ActivityCatalogs {
    private ActivityCatalogs() {}

    static void declare(SystemRelations system) {
        system.view(
                "pg_stat_activity",
                """
                datid oid, datname name, pid int4, leader_pid int4 = null, usesysid oid = 10, usename name,
                application_name text, client_addr inet, client_hostname text = null, client_port int4,
                backend_start timestamptz, xact_start timestamptz, query_start timestamptz, state_change timestamptz,
                wait_event_type text, wait_event text, state text, backend_xid xid, backend_xmin xid = null,
                query_id int8 = null, query text, backend_type text""",
                (catalog, rows) -> catalog.sessions().forEach(session -> addActivity(session, rows)));
        system.view("pg_locks", """
                locktype text, database oid, relation oid, page int4 = null, tuple int2 = null, virtualxid text = null,
                transactionid xid, classid oid, objid oid, objsubid int2, virtualtransaction text, pid int4, mode text,
                granted bool, fastpath bool = f, waitstart timestamptz = null""", (catalog, rows) -> {
            for (SessionActivity session : catalog.sessions())
                session.locks().forEach(lock -> addLock(session, lock, rows));
        });
        system.view("pg_prepared_statements", """
                name text, statement text, prepare_time timestamptz, parameter_types regtype[], from_sql bool""", (catalog, rows) -> {
            for (SessionClient.PreparedStatementInfo each : clientOf(catalog).preparedStatements()) {
                List<NamedOid> types = each.parameterTypes().stream()
                        .map(type -> new NamedOid(
                                TypeEntry.oidOf(type), SqlTypes.of(type).sqlName()))
                        .toList();
                rows.add(each.name(), each.text(), each.created(), types, each.fromSql());
            }
        });
        system.view("pg_cursors", """
                name text, statement text, is_holdable bool, is_binary bool, is_scrollable bool = f,
                creation_time timestamptz""", (catalog, rows) -> {
            for (SessionClient.CursorInfo each : clientOf(catalog).cursors())
                rows.add(each.name(), each.text(), each.withHold(), each.binary(), each.created());
        });
    }

    private static SessionClient clientOf(CatalogSnapshot catalog) {
        return requireNonNull(catalog.session.monitor().client());
    }

    private static void addActivity(SessionActivity session, SystemRelation.Rows rows) {
        SessionClient.Doing doing = Objects.requireNonNullElseGet(session.client(), () -> ofJavaApi(session));
        InetSocketAddress address = doing.address();
        LockStatus awaited = session.awaited();
        boolean idle = doing.state().startsWith("idle");
        rows.add(
                Oids.DATABASE,
                SessionServices.DATABASE,
                session.processId(),
                SessionServices.USER,
                doing.application(),
                address == null
                        ? null
                        : Values.parse(
                                DataType.INET,
                                address.getAddress().getHostAddress().replaceFirst("%.*", "")),
                address == null ? -1 : address.getPort(),
                doing.connected(),
                session.transactionStarted(),
                doing.queryStarted(),
                doing.stateChanged(),
                awaited != null ? "Lock" : idle ? "Client" : null,
                awaited != null ? typeOf(awaited) : idle ? "ClientRead" : null,
                doing.state(),
                session.transactionId() == 0 ? null : session.transactionId(),
                doing.query(),
                "client backend");
    }

    /** A transaction of the Java API has no text, so it goes by its thread's name. */
    private static SessionClient.Doing ofJavaApi(SessionActivity session) {
        Instant began = Objects.requireNonNullElseGet(
                session.transactionStarted(), () -> Instant.now().truncatedTo(ChronoUnit.MICROS));
        return new SessionClient.Doing("Java API: " + session.thread(), null, began, "active", began, "", null);
    }

    private static String typeOf(LockStatus lock) {
        return switch (lock.target()) {
            case TABLE -> "relation";
            case NAME -> "object";
            case ROW -> "tuple";
            case TRANSACTION -> lock.key() == 0 ? "virtualxid" : "transactionid";
            case ADVISORY, ADVISORY_PAIR -> "advisory";
        };
    }

    private static void addLock(SessionActivity session, LockStatus lock, SystemRelation.Rows rows) {
        LockStatus.Target target = lock.target();
        boolean advisory = target == LockStatus.Target.ADVISORY || target == LockStatus.Target.ADVISORY_PAIR;
        StringBuilder mode = new StringBuilder();
        for (String word : lock.mode().name().split("_", -1))
            mode.append(word.charAt(0)).append(word.substring(1).toLowerCase(Locale.ROOT));
        rows.add(
                typeOf(lock),
                target == LockStatus.Target.TRANSACTION ? null : Oids.DATABASE,
                target == LockStatus.Target.TABLE ? Oids.of((int) lock.key()) : null,
                target == LockStatus.Target.TRANSACTION && lock.key() != 0 ? lock.key() : null,
                advisory ? lock.key() >>> Integer.SIZE : null,
                advisory ? Integer.toUnsignedLong((int) lock.key()) : null,
                advisory ? (target == LockStatus.Target.ADVISORY ? 1 : 2) : null,
                session.processId() + "/0",
                session.processId(),
                mode + "Lock",
                lock.granted());
    }

    static void declare(Functions functions) {
        functions
                .declare("pg_blocking_pids", Volatility.VOLATILE, SqlTypes.INTEGER)
                .computes(
                        SqlTypes.INTEGER.arrayType(),
                        (given, context) -> ArrayValue.of(CatalogFunctions.catalogOf(context).sessions().stream()
                                .filter(session -> given[0].equals(session.processId()))
                                .flatMap(session -> session.blockers().stream())
                                .toList()));
        functions
                .declare("pg_cancel_backend", Volatility.VOLATILE, SqlTypes.INTEGER)
                .computes(
                        SqlTypes.BOOLEAN,
                        (given, context) -> signal(context, (Integer) given[0], SessionMonitor::cancel));
        functions
                .declare("pg_terminate_backend", Volatility.VOLATILE, SqlTypes.INTEGER)
                .computes(
                        SqlTypes.BOOLEAN,
                        (given, context) -> signal(context, (Integer) given[0], SessionMonitor::terminate));
        functions
                .declare("pg_terminate_backend", Volatility.VOLATILE, SqlTypes.INTEGER, SqlTypes.BIGINT)
                .computes(
                        SqlTypes.BOOLEAN,
                        (given, context) -> signal(context, (Integer) given[0], SessionMonitor::terminate)
                                && awaitEnd(context, (Integer) given[0], (Long) given[1]));
    }

    private static boolean signal(Context context, int processId, BiPredicate<SessionMonitor, Integer> how) {
        Session session = CatalogFunctions.catalogOf(context).session;
        if (!how.test(session.monitor(), processId)) {
            session.notice(Notice.warning(SqlState.WARNING, "PID " + processId + " is not a session of this database"));
            return false;
        }
        // It may have been this one.
        session.checkCancelled();
        return true;
    }

    private static boolean awaitEnd(Context context, int processId, long millis) {
        SessionMonitor monitor = CatalogFunctions.catalogOf(context).session.monitor();
        for (long left = millis; left > 0; left--) {
            if (monitor.sessions().stream().noneMatch(session -> session.processId() == processId)) return true;
            context.services().sleep(TimeUnit.MILLISECONDS.toNanos(1));
        }
        return millis <= 0;
    }
}
