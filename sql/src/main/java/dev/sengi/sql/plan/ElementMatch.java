package dev.sengi.sql.plan;

import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.spi.IndexView;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.ElementScan;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that a GIN index narrows a search by. None of them is settled by it.
 *
 * @param rows a guess
 */
record ElementMatch(
        RelationInfo relation, IndexView index, List<Term> used, List<ElementScan.Test> tests, double rows) {
    private static final double SHARE_OF_TEST = 0.01;
    private static final Map<String, String> MIRRORED = Map.of("<@", "@>", "&&", "&&");

    /** Null if there are none. */
    static @Nullable ElementMatch of(
            RelationInfo relation, Source source, RelationInfo.IndexInfo index, List<Term> conditions) {
        List<Term> used = new ArrayList<>();
        List<ElementScan.Test> tests = new ArrayList<>();
        for (Term condition : conditions) {
            if (condition.kind() != Term.Kind.CALL
                    || condition.operands().size() != 2
                    || condition.scalar().isVolatile()) continue;
            for (int side = 0; side < 2; side++) {
                Term value = condition.operand(1 - side);
                String operator = side == 0 ? (String) condition.name() : MIRRORED.get((String) condition.name());
                if (operator == null || value.slots().intersects(source.slots())) continue;
                ElementScan.Test test = testOf(index, condition.operand(side), operator, value);
                if (test == null) continue;
                used.add(condition);
                tests.add(test);
            }
        }
        if (tests.isEmpty()) return null;
        return new ElementMatch(
                relation, index.view(), used, tests, 1 + relation.rows() * SHARE_OF_TEST / tests.size());
    }

    private static ElementScan.@Nullable Test testOf(
            RelationInfo.IndexInfo index, Term subject, String operator, Term value) {
        for (int key = 0; key < index.keys().size(); key++) {
            DataType type = index.view().keyTypes().get(key);
            if (!index.keys().get(key).equals(subject)
                    || !index.view().options().elementOperators(key, type).contains(operator)) continue;
            DataType wanted = switch (operator) {
                case "?" -> DataType.TEXT;
                case "?|", "?&" -> DataType.arrayOf(DataType.TEXT);
                default -> SqlTypes.unlimited(type);
            };
            if (value.scalar() instanceof UntypedScalar
                    || convertsExactly(SqlTypes.of(value.type()), SqlTypes.of(wanted)))
                return new ElementScan.Test(key, operator, Scalars.cast(value.scalar(), wanted));
        }
        return null;
    }

    private static boolean convertsExactly(SqlType<?> from, SqlType<?> to) {
        if (from.elementType() != null && to.elementType() != null)
            return convertsExactly(from.elementType(), to.elementType());
        return to.sharesKeysWith(from) && Casts.isImplicit(from, to);
    }

    Node scan(Execution run, Source source) {
        return new ElementScan(run, relation.storedTable(), index, tests)
                .labelled(() -> "Index scan of " + source + " using " + index.name() + ": " + Term.join(used, " and "));
    }
}
