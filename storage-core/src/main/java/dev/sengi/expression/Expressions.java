package dev.sengi.expression;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Expression.Call;
import dev.sengi.schema.Expression.Cast;
import dev.sengi.schema.Expression.ColumnRef;
import dev.sengi.schema.Expression.Literal;
import dev.sengi.schema.IndexKey;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import dev.sengi.type.VarcharType;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compiles, inspects and prints stored expressions. Each method refuses too deep a tree with 54001. */
public final class Expressions {
    /** How many calls and casts may stand inside one another. */
    public static final int MAX_DEPTH = Computed.MAX_DEPTH;

    private static final String NO_NAME = "expr";
    private static final Pattern PRESENT = Pattern.compile("now|today|tomorrow|yesterday", Pattern.CASE_INSENSITIVE);

    private Expressions() {}

    /** Compiles an expression over rows of the given columns; 42703 if it names another. */
    public static Scalar compile(Expression expression, List<Column> columns) {
        return Scalars.typed(bind(expression, columns));
    }

    /** Compiles a check or a predicate; 42804 unless it is boolean. */
    public static Scalar compileCondition(Expression expression, List<Column> columns) {
        return Scalars.condition(bind(expression, columns), "CHECK or WHERE");
    }

    /** Compiles an expression over such rows, converted as an assignment to the target would; 42804 if it cannot be. */
    public static Scalar compileAssigned(Expression expression, List<Column> columns, Column target) {
        return Scalars.assign(bind(expression, columns), target.type(), target.name());
    }

    /** Compiles the column's default, null if it has none, converted to its type; 0A000 if it names a column. */
    public static Scalar compileDefault(Column column) {
        Expression value = column.defaultValue();
        if (value == null || column.generation() != null) return Scalars.constant(column.type(), null);
        if (!columnsOf(value).isEmpty()) {
            throw TypeErrors.unsupported("cannot use a column reference in the default of \"" + column.name() + '"');
        }
        return Scalars.assign(bind(value, List.of()), column.type(), column.name());
    }

    /**
     * The expression as it is stored, if it was written in the given context: each constant that would be another instant
     * in UTC gets its offset, and one such as {@code 'today'} gets its value. So it means the same to every session, as it does in PostgreSQL.
     *
     * @param target the type of the column whose default it is, or null
     */
    public static Expression withOffsets(
            Expression expression, List<Column> columns, @Nullable DataType target, Context context) {
        ZoneId zone = context.timeZone();
        if (zone.equals(ZoneOffset.UTC) && !mayNameThePresent(expression)) return expression;
        IdentityHashMap<Literal, Scalar> literals = new IdentityHashMap<>();
        Scalar whole = bind(
                expression,
                slotsOf(columns),
                literal ->
                        literals.computeIfAbsent(literal, first -> Scalars.literal(first.type(), first.text(), zone)),
                0);
        if (target != null && whole instanceof UntypedScalar) Scalars.cast(whole, target);
        return mapLeaves(
                expression,
                leaf -> {
                    if (!(leaf instanceof Literal literal) || literal.text() == null) return leaf;
                    DataType relative =
                            literals.get(literal) instanceof UntypedLiteral untyped ? untyped.relativeType() : null;
                    if (relative != null)
                        return new Literal(
                                null,
                                Values.toText(
                                        Values.parse(relative, literal.text(), zone, context::transactionTime), zone));
                    Object meant = Scalars.instantOf(requireNonNull(literals.get(literal)));
                    return meant == null
                                    || (meant instanceof Instant
                                            && meant.equals(Values.parse(DataType.TIMESTAMPTZ, literal.text())))
                            ? leaf
                            : new Literal(null, Values.toText(meant, zone));
                },
                0);
    }

    private static boolean mayNameThePresent(Expression expression) {
        List<String> texts = new ArrayList<>();
        mapLeaves(
                expression,
                leaf -> {
                    if (leaf instanceof Literal literal && literal.text() != null) texts.add(literal.text());
                    return leaf;
                },
                0);
        return texts.stream().anyMatch(PRESENT.asPredicate());
    }

    /** Whether the expression asks for the present date or time. */
    public static boolean readsClock(Expression expression) {
        if (expression instanceof Cast cast) return readsClock(cast.operand());
        if (!(expression instanceof Call call)) return false;
        for (Expression argument : call.arguments()) {
            if (readsClock(argument)) return true;
        }
        return ClockFunctions.readsClock(call);
    }

    /** The columns that the expression names, in order of first appearance. */
    public static Set<String> columnsOf(Expression expression) {
        if (expression instanceof ColumnRef only) return Set.of(only.name());
        Set<String> names = new LinkedHashSet<>();
        mapLeaves(
                expression,
                leaf -> {
                    if (leaf instanceof ColumnRef column) names.add(column.name());
                    return leaf;
                },
                0);
        return names;
    }

    public static Expression renameColumn(Expression expression, String from, String to) {
        return mapLeaves(expression, leaf -> leaf.equals(new ColumnRef(from)) ? new ColumnRef(to) : leaf, 0);
    }

    /** SQL that means the same in PostgreSQL and here. An operator comes in parentheses, so it can stand anywhere. */
    public static String toSql(Expression expression) {
        return SqlText.of(expression);
    }

    /** A key as PostgreSQL's messages show it, as in {@code Key (lower(email))=}. */
    public static String keyText(IndexKey key, List<Column> columns) {
        Set<String> varchars = new HashSet<>();
        for (Column column : columns) {
            if (SqlTypes.of(column.type()) instanceof VarcharType) varchars.add(column.name());
        }
        return SqlText.ofKey(key.expression(), varchars);
    }

    /** What a key adds to an index's default name: its column or function, or else {@code expr}. */
    public static String defaultName(Expression expression) {
        String strong = strongName(expression, 0);
        if (strong != null) return strong;
        if (expression instanceof Cast cast)
            return SqlTypes.of(cast.type().isArray() ? cast.type().elementType() : cast.type())
                    .internalName();
        return expression instanceof Call call && call.function().startsWith("case") ? "case" : NO_NAME;
    }

    static int deeper(int depth) {
        if (depth >= Computed.MAX_DEPTH) throw CallErrors.tooDeep();
        return depth + 1;
    }

    static Scalar bind(Expression expression, List<Column> columns) {
        return bind(expression, slotsOf(columns), literal -> Scalars.literal(literal.type(), literal.text()), 0);
    }

    private static Map<String, Scalar> slotsOf(List<Column> columns) {
        Map<String, Scalar> slots = new HashMap<>();
        for (int i = 0; i < columns.size(); i++)
            slots.put(columns.get(i).name(), Scalars.column(i, columns.get(i).type()));
        return slots;
    }

    private static Scalar bind(
            Expression expression, Map<String, Scalar> slots, Function<Literal, Scalar> literals, int depth) {
        if (expression instanceof Literal literal) return literals.apply(literal);
        if (expression instanceof Cast cast)
            return Scalars.cast(bind(cast.operand(), slots, literals, deeper(depth)), cast.type());
        if (expression instanceof Call call) {
            List<Scalar> arguments = new ArrayList<>();
            for (Expression argument : call.arguments()) arguments.add(bind(argument, slots, literals, deeper(depth)));
            // Stored, substring takes a quoted string that has no type for a position and not for a pattern.
            boolean byPosition = call.function().equals("substring")
                    && arguments.size() > 1
                    && arguments.get(1) instanceof UntypedScalar;
            return Scalars.call(byPosition ? "substr" : call.function(), arguments);
        }
        String name = ((ColumnRef) expression).name();
        Scalar slot = slots.get(name);
        if (slot == null) throw new SengiException(SqlState.UNDEFINED_COLUMN, "column \"" + name + "\" does not exist");
        return slot;
    }

    private static Expression mapLeaves(Expression expression, UnaryOperator<Expression> change, int depth) {
        if (expression instanceof Cast cast)
            return new Cast(mapLeaves(cast.operand(), change, deeper(depth)), cast.type());
        if (!(expression instanceof Call call)) return change.apply(expression);
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments()) arguments.add(mapLeaves(argument, change, deeper(depth)));
        return new Call(call.function(), arguments);
    }

    /** The name of a column or function, which shows through casts and through the {@code else} of a case. */
    private static @Nullable String strongName(Expression expression, int depth) {
        if (expression instanceof ColumnRef column) return column.name();
        if (expression instanceof Cast cast) return strongName(cast.operand(), deeper(depth));
        if (!(expression instanceof Call call)) return null;
        String function = call.function();
        if (function.startsWith("case")) {
            int count = call.arguments().size();
            boolean hasElse = count % 2 == (function.equals("case") ? 1 : 0);
            return hasElse ? strongName(call.arguments().get(count - 1), deeper(depth)) : null;
        }
        if (Subscripts.isSubscript(function)) return strongName(call.arguments().get(0), deeper(depth));
        if (SqlText.isOperator(function)) return null;
        return function.equals("trim") ? "btrim" : function;
    }
}
