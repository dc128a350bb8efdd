package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.WindowFunction;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Window;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.WholeNumberType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Binds the windows of one query level, and the calls over them. */
final class WindowBinder {
    final WindowCalls calls;

    private final BindContext context;
    private final Scope scope;
    private final ExpressionBinder keyBinder;
    private final ExpressionBinder argumentBinder;
    private final Map<String, Window> named = new LinkedHashMap<>();

    WindowBinder(BindContext context, Scope scope, List<Window.Named> clause, Aggregates aggregates, SetCalls sets) {
        this.context = context;
        this.scope = scope;
        calls = new WindowCalls(context);
        keyBinder = new ExpressionBinder(context, scope, "a window's definition", aggregates, sets, null);
        argumentBinder = new ExpressionBinder(context, scope, "a window function's argument", aggregates, null, null);
        for (Window.Named window : clause) {
            if (named.put(window.name(), resolved(window.window())) != null)
                throw invalid("window \"" + window.name() + "\" is already defined");
        }
    }

    /** Reports the faults of the named windows, which no call need use. */
    void checkNamed() {
        for (Window window : named.values()) frame(window, keys(window));
    }

    Term call(Expr.Aggregation written, Window over) {
        Expr.Call call = written.call();
        if (call.distinct() || !written.order().isEmpty())
            throw unsupported("DISTINCT, ORDER BY and WITHIN GROUP are not supported in a call over a window");
        Window window = resolved(over);
        WindowCalls.Keys keys = keys(window);
        WindowFunction function = WindowFunction.named(call.name());
        if (function == null)
            return calls.add(AggregateBinder.bind(written, argumentBinder), keys, frame(window, keys));
        if (written.filter() != null) throw unsupported("FILTER is only for aggregates");
        List<Term> arguments = AggregateBinder.hasStar(call) ? List.of() : argumentBinder.bindAll(call.arguments());
        return calls.add(function, arguments, keys, frame(window, keys));
    }

    /** The window with what it takes from the one that it names. */
    private Window resolved(Window window) {
        String name = window.base();
        if (name == null) return window;
        Window base = named.get(name);
        if (base == null) throw new SengiException(SqlState.UNDEFINED_OBJECT, "window \"" + name + "\" does not exist");
        if (!window.copied()) return base;
        if (!window.partitionBy().isEmpty()) throw invalid("cannot override PARTITION BY of window \"" + name + "\"");
        if (!window.orderBy().isEmpty() && !base.orderBy().isEmpty())
            throw invalid("cannot override ORDER BY of window \"" + name + "\"");
        if (base.frame() != null) throw invalid("cannot copy window \"" + name + "\" because it has a frame");
        List<Select.Order> order = window.orderBy().isEmpty() ? base.orderBy() : window.orderBy();
        return new Window(null, true, base.partitionBy(), order, window.frame());
    }

    private WindowCalls.Keys keys(Window window) {
        return new WindowCalls.Keys(
                keyBinder.bindAll(window.partitionBy()).stream()
                        .map(Term::typed)
                        .toList(),
                window.orderBy().stream().map(keyBinder::sortKey).toList());
    }

    private WindowCalls.Frame frame(Window window, WindowCalls.Keys keys) {
        Window.Frame frame = window.frame() != null ? window.frame() : Window.Frame.DEFAULT;
        Window.Unit unit = frame.unit();
        if (unit == Window.Unit.GROUPS && keys.order().isEmpty()) throw invalid("GROUPS needs an ORDER BY");
        return new WindowCalls.Frame(
                unit, bound(frame.start(), unit, keys), bound(frame.end(), unit, keys), frame.exclusion());
    }

    private WindowCalls.Bound bound(Window.Bound bound, Window.Unit unit, WindowCalls.Keys keys) {
        Expr written = bound.offset();
        if (written == null) return new WindowCalls.Bound(bound.edge(), null);
        ExpressionBinder binder = new ExpressionBinder(context, scope, "a frame's offset");
        if (unit != Window.Unit.RANGE) return new WindowCalls.Bound(bound.edge(), binder.rowCount(written));
        if (keys.order().size() != 1) throw invalid("RANGE with an offset needs exactly one ORDER BY column");
        Term offset = binder.withoutColumns(written);
        return new WindowCalls.Bound(
                bound.edge(),
                offset.with(
                        rangeOffset(offset.scalar(), keys.order().get(0).value().type())));
    }

    private static Scalar rangeOffset(Scalar offset, DataType key) {
        DataType type = WindowCalls.rangeType(key);
        if (SqlTypes.of(key) instanceof WholeNumberType) type = DataType.BIGINT;
        else if (type != null && SqlTypes.of(key).category() != TypeCategory.NUMBER) type = DataType.INTERVAL;
        if (type != null && Scalars.convertsImplicitly(offset, type)) return Scalars.coerce(offset, type, "RANGE");
        throw unsupported(
                "RANGE with an offset of type " + offset.type() + " is not supported for a column of type " + key);
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.WINDOWING_ERROR, message);
    }

    private static SengiException unsupported(String message) {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, message);
    }
}
