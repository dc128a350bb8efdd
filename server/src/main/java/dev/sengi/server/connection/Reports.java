package dev.sengi.server.connection;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.spi.Notice;
import java.util.Objects;

/** Errors and notices, as the protocol's messages. */
final class Reports {
    private Reports() {}

    /** Whatever ended a client's request, in words for that client. */
    static SengiException failureOf(Throwable thrown) {
        if (thrown instanceof SengiException known) return known;
        if (thrown instanceof OutOfMemoryError)
            return new SengiException(
                    SqlState.OUT_OF_MEMORY,
                    "the server ran out of memory; send or select less at a time, or give the JVM more heap");
        if (thrown instanceof StackOverflowError)
            return new SengiException(
                    SqlState.STATEMENT_TOO_COMPLEX, "the statement is nested too deep; split it into simpler ones");
        Listener.LOG.log(System.Logger.Level.WARNING, "A client's request failed unexpectedly", thrown);
        return new SengiException(SqlState.INTERNAL_ERROR, "internal error: " + thrown, thrown);
    }

    /** @param severity {@code ERROR}, or {@code FATAL} if the connection ends with it */
    static void error(MessageWriter out, String severity, SengiException failure) {
        String summary =
                Objects.requireNonNullElse(failure.field(ErrorField.SUMMARY), String.valueOf(failure.getMessage()));
        begin(out, 'E', severity, failure.sqlState(), summary);
        for (ErrorField field : ErrorField.values()) {
            String value = failure.field(field);
            if (value != null && field != ErrorField.SUMMARY)
                out.int8(codeOf(field)).string(value);
        }
        out.int8(0).end();
    }

    static void notice(MessageWriter out, Notice notice) {
        begin(out, 'N', notice.level().name(), notice.sqlState(), notice.message());
        String detail = notice.detail();
        String hint = notice.hint();
        if (detail != null) out.int8(codeOf(ErrorField.DETAIL)).string(detail);
        if (hint != null) out.int8(codeOf(ErrorField.HINT)).string(hint);
        out.int8(0).end();
    }

    private static void begin(MessageWriter out, char type, String severity, String sqlState, String message) {
        out.begin(type).int8('S').string(severity).int8('V').string(severity);
        out.int8('C').string(sqlState).int8('M').string(message);
    }

    private static char codeOf(ErrorField field) {
        return switch (field) {
            case SUMMARY -> 'M';
            case DETAIL -> 'D';
            case HINT -> 'H';
            case POSITION -> 'P';
            case CONTEXT -> 'W';
            case SCHEMA -> 's';
            case TABLE -> 't';
            case COLUMN -> 'c';
            case DATA_TYPE -> 'd';
            case CONSTRAINT -> 'n';
            case ROUTINE -> 'R';
        };
    }
}
