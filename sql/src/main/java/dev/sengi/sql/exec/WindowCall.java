package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.WindowFunction;
import dev.sengi.sql.syntax.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call of a window function, or of an aggregate over a window. */
public sealed interface WindowCall {
    /** The rows around each row that the call sees. */
    record Frame(Window.Unit unit, Bound start, Bound end, Window.Exclusion exclusion) {}

    /** The offset is a bigint, or in a range, what can be added to the window's key. */
    record Bound(Window.Edge edge, @Nullable Scalar offset) {}

    Frame frame();

    /** Where the result goes in the row of results. */
    int position();

    record Builtin(WindowFunction function, List<Scalar> arguments, Frame frame, int position) implements WindowCall {}

    record Aggregated(AggregateCall call, Frame frame) implements WindowCall {
        @Override
        public int position() {
            return call.position;
        }
    }
}
