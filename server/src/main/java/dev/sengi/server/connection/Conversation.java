package dev.sengi.server.connection;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.server.wire.ClientGoneException;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.spi.Notice;
import dev.sengi.sql.NamedStatements;
import dev.sengi.sql.Portal;
import dev.sengi.sql.Portals;
import dev.sengi.sql.Result;
import dev.sengi.sql.ResultColumn;
import dev.sengi.sql.SimpleQueries;
import dev.sengi.sql.SimpleQuery;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.TypedStatement;
import dev.sengi.sql.catalog.TypeOids;
import dev.sengi.sql.copy.BinaryValues;
import dev.sengi.sql.settings.Settings;
import dev.sengi.type.ClientText;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers the messages of a client that has been let in. */
final class Conversation {
    /** The settings that a client is told of whenever they change. */
    private static final List<String> REPORTED = List.of("""
            application_name client_encoding DateStyle default_transaction_read_only in_hot_standby integer_datetimes
            IntervalStyle is_superuser server_encoding server_version session_authorization standard_conforming_strings
            TimeZone""".split("\\s", -1));

    /** After these the session is of no more use. */
    private static final Set<String> FATAL = Set.of(
            SqlState.ADMIN_SHUTDOWN, SqlState.IDLE_IN_TRANSACTION_SESSION_TIMEOUT, SqlState.CONNECTION_DOES_NOT_EXIST);

    private final ServedConnection connection;
    private final SqlSession session;
    private final MessageReader in;
    private final MessageWriter out;
    private final int maxMessageBytes;
    private final SimpleQueries simpleQueries;
    private final ResultWriter results;
    private final CopyChannel copies;
    private final Map<String, String> reported = new HashMap<>();
    private Settings.@Nullable State reportedState;
    private boolean skippingToSync;

    Conversation(
            ServedConnection connection, SqlSession session, MessageReader in, MessageWriter out, int maxMessageBytes) {
        this.connection = connection;
        this.session = session;
        this.in = in;
        this.out = out;
        this.maxMessageBytes = maxMessageBytes;
        simpleQueries = new SimpleQueries(session);
        results = new ResultWriter(out, session.engine());
        copies = new CopyChannel(in, out);
        session.setCopyClient(copies);
    }

    /** Returns when the client says goodbye. What it throws ends the connection. */
    void run(int processId, int cancelKey) {
        reportSettings();
        out.begin('K').int32(processId).int32(cancelKey).end();
        ready();
        for (int type = in.next(); type != 'X'; type = in.next()) {
            connection.requireWanted();
            if (type == 'S') skippingToSync = false;
            if ("QPBDECSHFdcf".indexOf(type) < 0) throw in.lostStep("invalid frontend message type " + type);
            if (skippingToSync) continue;
            boolean endsRequest = type == 'S' || type == 'Q' || type == 'F';
            try {
                answer(type);
            } catch (ClientGoneException e) {
                throw e;
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
                report(Reports.failureOf(e));
                skippingToSync = !endsRequest;
                if (skippingToSync && !in.nextIs('S')) out.flush();
            }
            if (endsRequest) ready();
        }
    }

    private void answer(int type) {
        // The rest of a copy that has failed.
        if (type == 'd' || type == 'c' || type == 'f') return;
        in.load(maxMessageBytes);
        switch (type) {
            case 'Q' -> query();
            case 'P' -> parse();
            case 'B' -> bind();
            case 'D' -> describe();
            case 'E' -> execute();
            case 'C' -> close();
            case 'S' -> commitImplicit();
            case 'H' -> out.flush();
            default ->
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "the fast-path function call is not supported; call the function in a query");
        }
    }

    private void report(SengiException failure) {
        copies.abandon();
        connection.requireWanted();
        if (in.isOutOfStep() || FATAL.contains(failure.sqlState())) throw failure;
        session.fail(failure);
        session.commitImplicit(); // Nothing is left to commit, but portals may be left to close.
        sendNotices();
        Reports.error(out, "ERROR", failure);
    }

    private void commitImplicit() {
        connection.requireWanted();
        session.commitImplicit();
    }

    private void ready() {
        sendNotices();
        reportSettings();
        int status = switch (session.status()) {
            case IDLE -> 'I';
            case IN_TRANSACTION -> 'T';
            case FAILED -> 'E';
        };
        out.begin('Z').int8(status).end();
        session.awaitClient();
        out.flush();
    }

    private void sendNotices() {
        for (Notice notice : session.takeNotices()) Reports.notice(out, notice);
    }

    private void reportSettings() {
        Settings settings = session.settings();
        if (settings.state().equals(reportedState)) return;
        reportedState = settings.state();
        for (String name : REPORTED) {
            String value = requireNonNull(settings.find(name));
            if (!value.equals(reported.put(name, value)))
                out.begin('S').string(name).string(value).end();
        }
    }

    private void query() {
        String text = in.string();
        in.finish();
        session.namedStatements().remove(NamedStatements.UNNAMED);
        session.portals().remove(Portals.UNNAMED);
        SimpleQuery query = simpleQueries.get(text);
        int count = query.statementCount();
        if (count == 0) {
            commitImplicit();
            complete("");
        }
        for (int i = 0; i < count; i++) {
            connection.requireWanted();
            boolean[] formats = query.fetchesBinary(i) ? ResultWriter.ALL_BINARY : ResultWriter.ALL_TEXT;
            try (Result result = query.execute(i)) {
                finishStatement();
                boolean last = i == count - 1;
                // So that a client which is slow to read holds no locks meanwhile.
                if (last && !result.isStreaming()) commitImplicit();
                long rows = 0;
                if (result.hasRows()) {
                    results.describe(result.columns(), formats);
                    rows = results.send(result, result::nextSpooled, formats, Long.MAX_VALUE);
                    if (last) commitImplicit();
                }
                complete(result.tag(rows));
            }
        }
    }

    private void finishStatement() {
        copies.finish();
        sendNotices();
    }

    private void complete(String tag) {
        sendNotices();
        if (tag.isEmpty()) out.send('I');
        else out.begin('C').string(tag).end();
    }

    private void parse() {
        String name = in.string();
        String text = in.string();
        @Nullable DataType[] types = new DataType[in.int16()];
        for (int i = 0; i < types.length; i++) types[i] = TypeOids.find(session.engine(), in.int32());
        in.finish();
        session.namedStatements().parse(name, text, types);
        out.send('1');
    }

    private void bind() {
        String name = in.string();
        TypedStatement statement = session.namedStatements().get(in.string());
        boolean[] formats = formats();
        @Nullable Object[] values = new Object[in.int16()];
        if (formats.length > 1 && formats.length != values.length)
            throw MessageReader.violation(
                    "bind message has " + formats.length + " parameter formats but " + values.length + " parameters");
        if (values.length != statement.parameterCount())
            throw MessageReader.violation("bind message supplies " + values.length
                    + " parameters, but the prepared statement requires " + statement.parameterCount());
        for (int i = 0; i < values.length; i++) values[i] = parameter(statement, i, ResultWriter.isBinary(formats, i));
        boolean[] resultFormats = formats();
        in.finish();
        List<ResultColumn> columns = resultFormats.length > 1 ? statement.columns() : null;
        if (columns != null && columns.size() != resultFormats.length)
            throw MessageReader.violation("bind message has " + resultFormats.length + " result formats but query has "
                    + columns.size() + " columns");
        session.portals().bind(name, statement, values, resultFormats);
        out.send('2');
    }

    private boolean[] formats() {
        int count = in.int16();
        boolean[] binary = count == 0 ? ResultWriter.ALL_TEXT : new boolean[count];
        for (int i = 0; i < count; i++) {
            int code = in.int16();
            if (code > 1)
                throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "unsupported format code: " + code);
            binary[i] = code == 1;
        }
        return binary;
    }

    private @Nullable Object parameter(TypedStatement statement, int index, boolean binary) {
        int length = in.int32();
        if (length == -1) return null;
        ByteBuffer bytes = in.bytes(length);
        try {
            return binary
                    ? statement.fromValue(index, BinaryValues.receive(statement.parameterType(index), bytes))
                    : statement.fromText(index, ClientText.read(bytes));
        } catch (SengiException e) {
            throw e.with(ErrorField.CONTEXT, "parameter $" + (index + 1));
        }
    }

    private void describe() {
        boolean ofStatement = namesStatement();
        String name = in.string();
        in.finish();
        if (!ofStatement) {
            Portal portal = session.portals().get(name);
            results.describe(portal.columns(), portal.binary());
            return;
        }
        TypedStatement statement = session.namedStatements().get(name);
        List<ResultColumn> columns = statement.columns();
        out.begin('t').int16(statement.parameterCount());
        for (int i = 0; i < statement.parameterCount(); i++) out.int32(TypeOids.of(statement.parameterType(i)));
        out.end();
        results.describe(columns, ResultWriter.ALL_TEXT);
    }

    private boolean namesStatement() {
        int kind = in.int8();
        if (kind != 'S' && kind != 'P')
            throw MessageReader.violation("a message must name a statement or a portal, not " + kind);
        return kind == 'S';
    }

    private void execute() {
        String name = in.string();
        int limit = in.int32();
        in.finish();
        Portal portal = session.portals().get(name);
        portal.open(session);
        finishStatement();
        Result result = portal.result();
        if (!result.hasRows()) {
            complete(result.tag());
        } else if (limit > 0) {
            long rows = results.send(result, portal::next, portal.binary(), limit);
            if (rows == limit) out.send('s');
            else complete(result.tag(rows));
        } else {
            try (Result rest = portal.takeRest()) {
                if (!rest.isStreaming() && in.nextIs('S')) commitImplicit();
                complete(rest.tag(results.send(rest, rest::nextSpooled, portal.binary(), Long.MAX_VALUE)));
            }
        }
    }

    private void close() {
        boolean ofStatement = namesStatement();
        String name = in.string();
        in.finish();
        if (ofStatement) session.namedStatements().remove(name);
        else session.portals().remove(name);
        out.send('3');
    }
}
