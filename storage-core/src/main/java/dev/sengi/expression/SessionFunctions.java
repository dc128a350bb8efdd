package dev.sengi.expression;

import static dev.sengi.expression.Volatility.VOLATILE;
import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Interval;
import dev.sengi.schema.Statistics;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.VoidType;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The functions about the session: who and where it is, its settings, and its advisory locks. */
final class SessionFunctions {
    private SessionFunctions() {}

    static void declare(Functions functions) {
        declareIdentity(functions);
        declareSettings(functions);
        declareArchive(functions);
        functions.declare("pg_sleep", VOLATILE, DOUBLE).computes(SqlTypes.VOID, (seconds, context) -> {
            context.services().sleep((long) Math.ceil((Double) seconds[0] * 1e9));
            return VoidType.NOTHING;
        });
        functions.declare("pg_advisory_unlock_all", VOLATILE).computes(SqlTypes.VOID, (none, context) -> {
            context.services().unlockAll();
            return VoidType.NOTHING;
        });
        for (boolean shared : List.of(false, true)) {
            declareLocks(functions, shared, BIGINT);
            declareLocks(functions, shared, INTEGER, INTEGER);
        }
    }

    private static void declareIdentity(Functions functions) {
        functions
                .stable("version")
                .computes(
                        TEXT,
                        (none, context) -> "PostgreSQL 15.0 (Sengi) on Java "
                                + Runtime.version().feature());
        for (String name : List.of("current_user", "session_user", "current_role", "user"))
            functions.stable(name).computes(SqlTypes.NAME, (none, context) -> SessionServices.USER);
        for (String name : List.of("current_database", "current_catalog"))
            functions.stable(name).computes(SqlTypes.NAME, (none, context) -> SessionServices.DATABASE);

        functions.stable("pg_client_encoding").computes(SqlTypes.NAME, (none, context) -> "UTF8");
        functions
                .stable("pg_backend_pid")
                .computes(INTEGER, (none, context) -> context.services().backendId());
        functions
                .stable("txid_current")
                .computes(BIGINT, (none, context) -> context.services().transactionId(true));
        functions.stable("txid_current_if_assigned").computes(BIGINT, (none, context) -> {
            long id = context.services().transactionId(false);
            return id == 0 ? null : Long.valueOf(id);
        });
    }

    private static void declareArchive(Functions functions) {
        functions
                .declare("pg_is_in_recovery", VOLATILE)
                .computes(
                        BOOLEAN,
                        (none, context) -> context.services().follower().isPresent());
        functions
                .declare("pg_last_xact_replay_timestamp", VOLATILE)
                .computes(
                        SqlTypes.TIMESTAMPTZ,
                        (none, context) -> context.services()
                                .follower()
                                .map(Statistics.Follower::moment)
                                .orElse(null));
        functions
                .declare("sengi_archive_lag", VOLATILE)
                .computes(
                        SqlTypes.INTERVAL,
                        (none, context) -> context.services()
                                .follower()
                                .map(Statistics.Follower::behind)
                                .or(() -> context.services().archive().map(Statistics.Archive::behind))
                                .map(behind -> Interval.of(behind.truncatedTo(ChronoUnit.MILLIS)))
                                .orElse(null));
        functions
                .declare("sengi_archive_failure", VOLATILE)
                .computes(
                        TEXT,
                        (none, context) -> context.services()
                                .follower()
                                .flatMap(Statistics.Follower::failure)
                                .or(() -> context.services().archive().flatMap(Statistics.Archive::failure))
                                .orElse(null));
    }

    private static void declareSettings(Functions functions) {
        functions
                .stable("current_setting", TEXT)
                .computes(TEXT, (name, context) -> context.services().setting((String) name[0], false));
        functions
                .stable("current_setting", TEXT, BOOLEAN)
                .computes(
                        TEXT,
                        (arguments, context) ->
                                context.services().setting((String) arguments[0], (Boolean) arguments[1]));
        functions.declare("set_config", VOLATILE, TEXT, TEXT, BOOLEAN).computesWithNulls(TEXT, (arguments, context) -> {
            if (!(arguments[0] instanceof String name))
                throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "set_config needs the name of a setting");
            context.services().set(name, (String) arguments[1], arguments[2] instanceof Boolean local && local);
            return context.services().setting(name, false);
        });
    }

    private static void declareLocks(Functions functions, boolean shared, DeclaredType... keyTypes) {
        String suffix = shared ? "_shared" : "";
        for (boolean forSession : List.of(true, false)) {
            String name = "advisory_" + (forSession ? "" : "xact_") + "lock" + suffix;
            functions.declare("pg_" + name, VOLATILE, keyTypes).computes(SqlTypes.VOID, (key, context) -> {
                context.services().lock(key, shared, forSession, true);
                return VoidType.NOTHING;
            });
            functions
                    .declare("pg_try_" + name, VOLATILE, keyTypes)
                    .computes(BOOLEAN, (key, context) -> context.services().lock(key, shared, forSession, false));
        }
        functions
                .declare("pg_advisory_unlock" + suffix, VOLATILE, keyTypes)
                .computes(BOOLEAN, (key, context) -> context.services().unlock(key, shared));
    }
}
