package dev.sengi.sql.exec;

import dev.sengi.expression.Accumulator;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** One aggregate to compute. */
public final class AggregateCall {
    private final ResolvedCall call;
    private final Scalar argument;
    private final boolean distinct;
    private final List<SqlType<?>> distinctKeyTypes;

    public AggregateCall(ResolvedCall call, Scalar argument, boolean distinct) {
        this.call = call;
        this.argument = argument;
        this.distinct = distinct;
        this.distinctKeyTypes = List.of(SqlTypes.BIGINT, SqlTypes.of(argument.type()));
    }

    Scalar argument() {
        return argument;
    }

    boolean distinct() {
        return distinct;
    }

    /** Those of the key by which a value is known to have been seen: a number for its group and call, then the value. */
    List<SqlType<?>> distinctKeyTypes() {
        return distinctKeyTypes;
    }

    Accumulator start() {
        return call.start();
    }
}
