package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Functions;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.Names;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.Values;
import dev.sengi.type.WholeNumberType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table's stored expressions as PostgreSQL shows them, with each constant's type and each implicit cast spelled
 * out, since tools compare that text with what they expect. A form that is not known here is written as in a dump.
 */
final class Deparser {
    private static final Set<String> COMPARISONS =
            Set.of("=", "<>", "!=", "<", "<=", ">", ">=", "is distinct from", "is not distinct from");
    private static final Set<String> CHOICES = Set.of("coalesce", "greatest", "least");
    private static final Map<String, String> SYMBOLS =
            Map.of("like", "~~", "not like", "!~~", "ilike", "~~*", "not ilike", "!~~*", "!=", "<>");

    /** How loosely a piece of text binds, the loosest first. */
    private enum Binding {
        OR,
        AND,
        NOT,
        TEST,
        QUANTIFIER,
        OPERATOR,
        SUM,
        PRODUCT,
        CAST,
        CALL,
        ATOM
    }

    /** Without parentheses around the whole. */
    private record Piece(String text, Binding binding) {}

    private final CatalogSnapshot catalog;
    private final List<Column> columns;
    private final boolean pretty;
    private final boolean ofQuery;

    /** If pretty, it writes only the parentheses that are needed. */
    Deparser(CatalogSnapshot catalog, ClassEntry table, boolean pretty) {
        this(catalog, List.copyOf(table.columns().values()), pretty, false);
    }

    Deparser(CatalogSnapshot catalog, List<Column> columns, boolean pretty, boolean ofQuery) {
        this.catalog = catalog;
        this.columns = columns;
        this.pretty = pretty;
        this.ofQuery = ofQuery;
    }

    /** For a query's expressions, over columns whose names are their text. It fails on a form that it does not know. */
    static Deparser overTerms(CatalogSnapshot catalog, List<Column> terms, boolean pretty) {
        return new Deparser(catalog, terms, pretty, true);
    }

    static SengiException unknownForm() {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "this form cannot be written anew");
    }

    /** The call of an aggregate, as a term. */
    Column aggregate(String name, boolean distinct, List<Expression> arguments) {
        ResolvedCall call = Functions.BUILT_IN.resolve(
                name, arguments.stream().map(this::scalarOf).toList());
        // PostgreSQL has no such aggregate of a varchar.
        boolean ofText = call.type().equals(DataType.TEXT);
        String list = IntStream.range(0, arguments.size())
                .mapToObj(i -> within(
                        as(
                                arguments.get(i),
                                ofText ? DataType.TEXT : call.arguments().get(i).type()),
                        Binding.OR))
                .collect(Collectors.joining(", "));
        return Column.of(name + (distinct ? "(DISTINCT " : "(") + list + ")", call.type());
    }

    String text(Expression expression) {
        return within(piece(expression), Binding.OR);
    }

    /** As {@link #text(Expression)}, where columns are written as the map says. */
    String text(Expression expression, Map<String, String> written) {
        String text = text(expression);
        StringBuilder out = new StringBuilder();
        int at = 0;
        for (Token token : ViewSource.tokensOf(text)) {
            if (token.kind() != Token.Kind.QUOTED_NAME || !written.containsKey(token.text())) continue;
            out.append(text, at, token.start()).append(written.get(token.text()));
            at = token.end();
        }
        return out + text.substring(at);
    }

    /** A default. Its conversion to the column's type is not shown. */
    String assigned(Expression value, DataType type) {
        return isUntyped(value) ? as(value, SqlTypes.unlimited(type)).text : text(value);
    }

    /** An index's key. */
    String key(Expression key) {
        Piece piece = piece(key);
        boolean bare = key instanceof Expression.ColumnRef || piece.binding == Binding.CALL;
        return bare ? piece.text : "(" + within(piece, Binding.OR) + ")";
    }

    /** The text where nothing looser than {@code loosest} may stand bare. */
    private String within(Piece piece, Binding loosest) {
        boolean bare = piece.binding.compareTo(pretty ? loosest : Binding.CAST) >= 0;
        return bare ? piece.text : "(" + piece.text + ")";
    }

    private Piece piece(Expression expression) {
        if (expression instanceof Expression.ColumnRef column)
            return new Piece(ofQuery ? column.name() : Names.quote(column.name()), Binding.ATOM);
        if (expression instanceof Expression.Literal literal)
            return constant(literal.text(), Objects.requireNonNullElse(literal.type(), DataType.TEXT));
        if (expression instanceof Expression.Cast cast) {
            if (isUntyped(cast.operand())) return constant(((Expression.Literal) cast.operand()).text(), cast.type());
            if (cast.operand() instanceof Expression.Call call
                    && call.function().equals("array")
                    && cast.type().detail() instanceof DataType.ArrayOf)
                return array(call.arguments(), cast.type().elementType());
            Piece operand = piece(cast.operand());
            return typeOf(cast.operand()).equals(cast.type()) ? operand : cast(operand, cast.type());
        }
        Expression.Call call = (Expression.Call) expression;
        Piece known = form(call.function(), call.arguments());
        if (known == null) known = function(call.function(), call.arguments());
        if (known == null && ofQuery && !call.arguments().isEmpty()) throw unknownForm();
        return known != null ? known : new Piece(Expressions.toSql(call), Binding.ATOM);
    }

    private Piece constant(@Nullable String written, DataType type) {
        String label = "::" + labelOf(type);
        if (written == null) return new Piece("NULL" + label, Binding.ATOM);
        ZoneId zone = catalog.session.timeZone();
        // A view reads a time such as 'now' anew each time.
        Object value = !ofQuery
                ? Values.parse(SqlTypes.unlimited(type), written, ZoneOffset.UTC)
                : Values.parse(SqlTypes.unlimited(type), written, zone, () -> {
                    throw unknownForm();
                });
        if (value instanceof Boolean) return new Piece(value.toString(), Binding.ATOM);
        String text = SqlTypes.of(type).erased().format(value, zone);
        boolean bare = type.equals(DataType.INTEGER)
                ? text.matches("\\d+")
                : type.equals(DataType.NUMERIC) && text.matches("\\d+\\.\\d+");
        return new Piece(bare ? text : "'" + text.replace("'", "''") + "'" + label, Binding.ATOM);
    }

    private String labelOf(DataType type) {
        TypeEntry entry = catalog.types().get(TypeEntry.oidOf(type));
        return entry == null ? type.toString() : TypeModifiers.format(entry, TypeModifiers.of(type));
    }

    private Piece cast(Piece operand, DataType type) {
        String text = pretty ? within(operand, Binding.CAST) : "(" + within(operand, Binding.OR) + ")";
        return new Piece(text + "::" + labelOf(type), Binding.CAST);
    }

    /** The expression where a value of the type is wanted. */
    private Piece as(Expression expression, DataType type) {
        if (isUntyped(expression)) return constant(((Expression.Literal) expression).text(), type);
        Piece piece = piece(expression);
        return SqlTypes.of(typeOf(expression)).equals(SqlTypes.of(type))
                ? piece
                : cast(piece, SqlTypes.unlimited(type));
    }

    private @Nullable Piece form(String name, List<Expression> operands) {
        String word = name.toUpperCase(Locale.ROOT);
        if (operands.isEmpty()) return null;
        Expression first = operands.get(0);
        if (RoutineReferences.isReference(name)) {
            String arguments = RoutineReferences.argumentsIn(operands).stream()
                    .map(this::text)
                    .collect(Collectors.joining(", "));
            return new Piece(RoutineReferences.nameIn(operands) + "(" + arguments + ")", Binding.CALL);
        }
        if (COMPARISONS.contains(name)) return comparison(name, first, operands.get(1));
        if (CHOICES.contains(name))
            return new Piece(word + "(" + list(operands, commonType(operands)) + ")", Binding.CALL);
        if (SequenceReferences.FUNCTIONS.contains(name) && operands.size() == 1 && isUntyped(first)) {
            String sequence = String.valueOf(((Expression.Literal) first).text());
            ClassEntry found = catalog.relation(WrittenNames.relation(sequence));
            String shown = found == null ? sequence : catalog.visibleName(found);
            return new Piece(name + "('" + shown.replace("'", "''") + "'::regclass)", Binding.CALL);
        }
        return switch (name) {
            case "and", "or" ->
                chain(Binding.valueOf(word), operands.stream().map(this::piece).toList());
            case "not" -> new Piece("NOT " + inLogic(piece(first), Binding.NOT), Binding.NOT);
            case "is null", "is not null", "is true", "is not true", "is false", "is not false" ->
                new Piece(within(piece(first), Binding.CAST) + " " + word, Binding.TEST);
            case "between" ->
                chain(
                        Binding.AND,
                        List.of(comparison(">=", first, operands.get(1)), comparison("<=", first, operands.get(2))));
            case "not between" ->
                chain(
                        Binding.OR,
                        List.of(comparison("<", first, operands.get(1)), comparison(">", first, operands.get(2))));
            case "in", "not in" -> membership(name.equals("in"), operands);
            case "array" -> array(operands, commonType(operands));
            case "= any", "<> all" ->
                isUntyped(operands.get(1))
                        ? null
                        : quantified(
                                as(
                                        first,
                                        SqlTypes.of(typeOf(first)).operandType().type()),
                                word,
                                piece(operands.get(1)));
            default -> null;
        };
    }

    /** PostgreSQL puts {@code = any} in parentheses here, though it need not. */
    private String inLogic(Piece operand, Binding joint) {
        return within(operand, operand.binding == Binding.QUANTIFIER ? Binding.OPERATOR : joint);
    }

    private Piece chain(Binding joint, List<Piece> links) {
        String text = links.stream().map(link -> inLogic(link, joint)).collect(Collectors.joining(" " + joint + " "));
        return new Piece(text, joint);
    }

    private Piece array(List<Expression> items, DataType element) {
        String text = "ARRAY[" + list(items, element) + "]";
        return new Piece(items.isEmpty() ? text + "::" + labelOf(element) + "[]" : text, Binding.ATOM);
    }

    private Piece comparison(String operator, Expression left, Expression right) {
        SqlType<?> a = SqlTypes.of(typeOf(isUntyped(left) ? right : left)).operandType();
        SqlType<?> b = isUntyped(right) ? a : SqlTypes.of(typeOf(right)).operandType();
        // PostgreSQL has an operator for each pair of such types.
        boolean direct =
                a.sharesOperatorsWith(b) || (a.category() == TypeCategory.DATETIME && b.category() == a.category());
        DataType common = Scalars.comparisonType(a.type(), b.type());
        boolean floats = common.equals(DataType.DOUBLE);
        Piece x = as(left, direct || (floats && a.equals(SqlTypes.REAL)) ? a.type() : common);
        Piece y = as(right, direct || (floats && b.equals(SqlTypes.REAL)) ? b.type() : common);
        if (!operator.equals("is not distinct from")) return infix(x, operator, y);
        return new Piece("NOT " + within(infix(x, "is distinct from", y), Binding.NOT), Binding.NOT);
    }

    private Piece infix(Piece left, String operator, Piece right) {
        Binding binding = switch (operator) {
            case "+", "-" -> Binding.SUM;
            case "*", "/", "%" -> Binding.PRODUCT;
            default -> Binding.OPERATOR;
        };
        Binding tighter = binding == Binding.SUM ? Binding.PRODUCT : Binding.CAST;
        String symbol = SYMBOLS.getOrDefault(operator, operator).toUpperCase(Locale.ROOT);
        return new Piece(
                within(left, binding == Binding.OPERATOR ? tighter : binding) + " " + symbol + " "
                        + within(right, tighter),
                binding);
    }

    private Piece membership(boolean in, List<Expression> operands) {
        Expression value = operands.get(0);
        List<Expression> items = operands.subList(1, operands.size());
        if (items.size() == 1) return comparison(in ? "=" : "<>", value, items.get(0));
        if (items.stream().anyMatch(item -> !Expressions.columnsOf(item).isEmpty())) {
            return chain(
                    in ? Binding.OR : Binding.AND,
                    items.stream()
                            .map(item -> comparison(in ? "=" : "<>", value, item))
                            .toList());
        }
        SqlType<?> common = SqlTypes.of(commonType(operands));
        SqlType<?> compared = common.operandType();
        SqlType<?> own = SqlTypes.of(typeOf(value));
        Piece array = array(items, common.type());
        return quantified(
                own instanceof WholeNumberType && own.sharesOperatorsWith(common)
                        ? piece(value)
                        : as(value, compared.type()),
                in ? "= ANY" : "<> ALL",
                common.equals(compared)
                        ? array
                        : cast(array, compared.arrayType().type()));
    }

    private Piece quantified(Piece value, String operator, Piece array) {
        return new Piece(
                within(value, Binding.CAST) + " " + operator + " (" + within(array, Binding.OR) + ")",
                Binding.QUANTIFIER);
    }

    /** A function or an operator that has a signature; else null. */
    private @Nullable Piece function(String name, List<Expression> arguments) {
        boolean operator = SYMBOLS.containsKey(name) || name.matches("[^\\w ]+");
        boolean ordinary =
                name.matches("\\w+") && !name.matches("current_(date|time|timestamp|user|role|catalog)|.*user|local.*");
        if (operator ? arguments.size() > 2 : !ordinary) return null;
        ResolvedCall call;
        try {
            call = Functions.BUILT_IN.resolve(
                    name, arguments.stream().map(this::scalarOf).toList());
        } catch (SengiException specialForm) {
            return null;
        }
        List<Piece> pieces = new ArrayList<>();
        for (Expression argument : arguments) {
            DataType type = call.arguments().get(pieces.size()).type();
            boolean direct = operator && !isUntyped(argument) && SqlTypes.of(type) instanceof WholeNumberType;
            pieces.add(direct ? piece(argument) : as(argument, type));
        }
        if (!operator) {
            String list =
                    pieces.stream().map(piece -> within(piece, Binding.OR)).collect(Collectors.joining(", "));
            if (name.equals("trim")) return new Piece("TRIM(BOTH FROM " + list + ")", Binding.CALL);
            return new Piece(Names.quote(name) + "(" + list + ")", Binding.CALL);
        }
        return pieces.size() == 2
                ? infix(pieces.get(0), name, pieces.get(1))
                : new Piece(name + " " + within(pieces.get(0), Binding.CAST), Binding.OPERATOR);
    }

    private String list(List<Expression> items, DataType type) {
        return items.stream().map(item -> within(as(item, type), Binding.OR)).collect(Collectors.joining(", "));
    }

    private DataType commonType(List<Expression> items) {
        return SqlTypes.unlimited(
                Scalars.commonType(items.stream().map(this::scalarOf).toList(), "a list"));
    }

    private DataType typeOf(Expression expression) {
        return scalarOf(expression).type();
    }

    private Scalar scalarOf(Expression expression) {
        return isUntyped(expression)
                ? Scalars.literal(null, ((Expression.Literal) expression).text())
                : Expressions.compile(expression, columns);
    }

    private static boolean isUntyped(Expression expression) {
        return expression instanceof Expression.Literal literal && literal.type() == null;
    }
}
