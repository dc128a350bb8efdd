package dev.sengi.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Spells out a test of row constructors as tests of their values, which is how a check or an index stores it. */
final class StoredRowTests {
    private StoredRowTests() {}

    /** Null unless the operator is such a test. */
    static @Nullable Expr spelledOut(Expr.Operator test) {
        if (!test.operands().stream().allMatch(Expr.RowValue.class::isInstance)) return null;
        List<List<Expr>> rows = test.operands().stream()
                .map(row -> ((Expr.RowValue) row).items())
                .toList();
        if (rows.isEmpty()
                || rows.stream()
                        .anyMatch(row ->
                                row.isEmpty() || row.size() != rows.get(0).size())) return null;
        String name = test.name();
        return switch (name) {
            case "=", "is null", "is not null", "is not distinct from" -> each("and", name, rows);
            case "<>", "is distinct from" -> each("or", name, rows);
            case "in" ->
                new Expr.Operator(
                        "or",
                        rows.stream()
                                .skip(1)
                                .map(row -> each("and", "=", List.of(rows.get(0), row)))
                                .toList());
            case "not in" -> Expr.operator("not", new Expr.Operator("in", test.operands()));
            case "<", "<=", ">", ">=" -> ordered(name, rows.get(0), rows.get(1));
            default -> null;
        };
    }

    private static Expr each(String link, String operator, List<List<Expr>> rows) {
        return new Expr.Operator(
                link,
                IntStream.range(0, rows.get(0).size())
                        .<Expr>mapToObj(i -> new Expr.Operator(
                                operator, rows.stream().map(row -> row.get(i)).toList()))
                        .toList());
    }

    /** The first pair that is not equal decides. */
    private static Expr ordered(String operator, List<Expr> left, List<Expr> right) {
        List<Expr> cases = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            if (i < left.size() - 1)
                cases.add(Expr.operator("is not true", Expr.operator("=", left.get(i), right.get(i))));
            cases.add(Expr.operator(operator, left.get(i), right.get(i)));
        }
        return cases.size() == 1 ? cases.get(0) : new Expr.Operator("case", cases);
    }
}
