package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Definition;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a view's query as PostgreSQL shows it. It knows joins of tables and views, filters, groups, orders, limits and
 * set operations, over the expressions that {@link Deparser} knows and plain aggregates.
 */
final class ViewDeparser {
    private final CatalogSnapshot catalog;
    private final boolean pretty;
    private final List<Column> outputs;
    /** The columns and aggregates in scope. Each is named by its text, which is how {@link Deparser} then shows it. */
    private final List<Column> terms = new ArrayList<>();

    private final List<InScope> columns = new ArrayList<>();

    /** A column as the query's text knows it, with its real name and the text that stands for it. */
    private record InScope(String table, String writtenName, String name, String text) {}

    private ViewDeparser(CatalogSnapshot catalog, boolean pretty, List<Column> outputs) {
        this.catalog = catalog;
        this.pretty = pretty;
        this.outputs = outputs;
    }

    /** The query as it was written, if it has a form that is not known here. */
    static String text(CatalogSnapshot catalog, Definition view, boolean pretty) {
        String written = ViewBody.toSql(view, catalog.live, false);
        try {
            return new ViewDeparser(catalog, pretty, view.columns())
                    .query(ViewSource.read(written, catalog.live::type).query());
        } catch (SengiException unknownForm) {
            return " " + written;
        }
    }

    private static void require(boolean known) {
        if (!known) throw Deparser.unknownForm();
    }

    private String query(Select query) {
        require(query.with() == null
                && query.distinctOn().isEmpty()
                && query.windows().isEmpty()
                && query.locking().isEmpty());
        Select.SetOperation operation = query.setOperation();
        if (operation == null) return select(query);
        require(query.isWithoutTail()
                && operation.operands().stream().allMatch(each -> each.isWithoutTail() && each.setOperation() == null));
        return operation.operands().stream()
                .map(operand -> new ViewDeparser(catalog, pretty, outputs).query(operand))
                .collect(Collectors.joining("\n" + operation.operator() + (operation.all() ? " ALL\n" : "\n")));
    }

    private String select(Select query) {
        require(query.outputs().size() == outputs.size() && !query.tail().withTies());
        String from = query.from().stream().map(this::item).collect(Collectors.joining(",\n    "));
        StringBuilder text = new StringBuilder(query.distinct() ? " SELECT DISTINCT " : " SELECT ");
        text.append(IntStream.range(0, outputs.size())
                .mapToObj(i -> output(query, i))
                .collect(Collectors.joining(",\n    ")));
        if (!from.isEmpty()) text.append("\n   FROM ").append(from);
        if (query.where() != null) text.append("\n  WHERE ").append(expression(query.where()));
        if (!query.groupBy().isEmpty())
            text.append("\n  GROUP BY ")
                    .append(query.groupBy().stream()
                            .map(key -> key(query, key, false))
                            .collect(Collectors.joining(", ")));
        if (query.having() != null) text.append("\n HAVING ").append(expression(query.having()));
        Select.Tail tail = query.tail();
        if (!tail.orderBy().isEmpty())
            text.append("\n  ORDER BY ")
                    .append(tail.orderBy().stream()
                            .map(order -> order(query, order))
                            .collect(Collectors.joining(", ")));
        if (tail.offset() != null) text.append("\n OFFSET ").append(expression(tail.offset()));
        if (tail.limit() != null) text.append("\n LIMIT ").append(expression(tail.limit()));
        return text.toString();
    }

    private String output(Select query, int index) {
        Expr value = query.outputs().get(index).value();
        Column output = outputs.get(index);
        Expression converted = convert(value);
        String text = deparser().assigned(converted, output.type());
        boolean named = value instanceof Expr.Name name && find(name).name.equals(output.name());
        return named ? text : text + " AS " + Names.quote(output.name());
    }

    private String item(Select.From item) {
        if (item instanceof Select.Table table) return table(table);
        if (!(item instanceof Select.Join join)) throw Deparser.unknownForm();
        require(join.using() == null && join.right() instanceof Select.Table);
        Expr on = join.on();
        String kind = on == null ? "CROSS " : join.type() == Select.JoinType.INNER ? "" : join.type() + " ";
        String text = item(join.left()) + "\n     " + kind + "JOIN " + item(join.right());
        if (on != null) text += pretty ? " ON " + expression(on) : " ON (" + expression(on) + ")";
        return pretty ? text : "(" + text + ")";
    }

    private String table(Select.Table table) {
        ClassEntry relation = catalog.relation(table.name());
        if (relation == null) throw Deparser.unknownForm();
        String alias = table.alias().name();
        List<String> renamed = table.alias().columns();
        int place = 0;
        for (Column column : relation.columns().values()) {
            String text = Names.quote(alias) + "." + Names.quote(column.name());
            columns.add(new InScope(
                    alias, place < renamed.size() ? renamed.get(place) : column.name(), column.name(), text));
            terms.add(Column.of(text, column.type()));
            place++;
        }
        return catalog.visibleName(relation) + (alias.equals(relation.name()) ? "" : " " + Names.quote(alias));
    }

    private String order(Select query, Select.Order order) {
        String nulls =
                order.nullsFirst() == order.descending() ? "" : order.nullsFirst() ? " NULLS FIRST" : " NULLS LAST";
        return key(query, order.value(), true) + (order.descending() ? " DESC" : "") + nulls;
    }

    /** A key may be the number or the name of an output. In {@code group by} an input's name comes first. */
    private String key(Select query, Expr written, boolean outputsFirst) {
        Expr key = written;
        if (written instanceof Expr.Constant number) {
            key = query.outputs()
                    .get(Integer.parseInt(requireNonNull(number.text())) - 1)
                    .value();
        } else if (written instanceof Expr.Name name
                && name.table() == null
                && (outputsFirst || candidates(name).isEmpty())) {
            for (Select.Output output : query.outputs()) {
                String label = output.alias() != null
                        ? output.alias()
                        : output.value() instanceof Expr.Name own
                                ? own.column()
                                : output.value() instanceof Expr.Call call ? call.name() : null;
                if (name.column().equals(label)) key = output.value();
            }
        }
        require(!(key instanceof Expr.Constant));
        String text = expression(key);
        return key instanceof Expr.Name || !(pretty || key instanceof Expr.Call) ? text : "(" + text + ")";
    }

    private String expression(Expr expr) {
        Expression converted = convert(expr);
        return deparser().text(converted);
    }

    private Deparser deparser() {
        return Deparser.overTerms(catalog, terms, pretty);
    }

    private List<InScope> candidates(Expr.Name name) {
        String table = name.table();
        return columns.stream()
                .filter(column -> column.writtenName.equals(name.column())
                        && (table == null || column.table.equals(SchemaNames.localName(table))))
                .toList();
    }

    private InScope find(Expr.Name name) {
        List<InScope> found = candidates(name);
        require(found.size() == 1);
        return found.get(0);
    }

    private Expression convert(Expr expr) {
        if (expr instanceof Expr.Name name) return Expression.column(find(name).text);
        if (expr instanceof Expr.Constant constant) return new Expression.Literal(constant.type(), constant.text());
        if (expr instanceof Expr.Cast cast) return new Expression.Cast(convert(cast.operand()), cast.type());
        if (expr instanceof Expr.Operator operator)
            return new Expression.Call(operator.name(), convertAll(operator.operands()));
        if (expr instanceof Expr.Aggregation whole
                && whole.order().isEmpty()
                && whole.filter() == null
                && whole.over() == null) return convert(whole.call());
        if (!(expr instanceof Expr.Call call)) throw Deparser.unknownForm();
        if (!call.isAggregate()) return new Expression.Call(call.name(), convertAll(call.arguments()));
        Column aggregate = call.arguments().equals(List.of(new Expr.Star(null)))
                ? Column.of(call.name() + "(*)", DataType.BIGINT)
                : aggregate(call);
        if (!terms.contains(aggregate)) terms.add(aggregate);
        return Expression.column(aggregate.name());
    }

    private Column aggregate(Expr.Call call) {
        List<Expression> arguments = convertAll(call.arguments());
        return deparser().aggregate(call.name(), call.distinct(), arguments);
    }

    private List<Expression> convertAll(List<Expr> exprs) {
        return exprs.stream().map(this::convert).toList();
    }
}
