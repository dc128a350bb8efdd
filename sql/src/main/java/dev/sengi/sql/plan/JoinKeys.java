package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A join's conditions, divided into the equalities between its sides and the rest.
 *
 * @param left one side of each equality
 * @param right its other side, which reads only the right rows
 */
record JoinKeys(List<Term> equalities, List<Term> left, List<Term> right, List<Term> others) {
    static JoinKeys of(List<Term> conditions, BitSet rightSlots) {
        JoinKeys keys = new JoinKeys(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Term condition : conditions) {
            int side = rightSideOf(condition, rightSlots);
            (side < 0 ? keys.others : keys.equalities).add(condition);
            if (side < 0) continue;
            keys.right.add(condition.operand(side));
            keys.left.add(condition.operand(1 - side));
        }
        return keys;
    }

    private static int rightSideOf(Term condition, BitSet rightSlots) {
        if (!condition.isCall("=") || condition.scalar().isVolatile()) return -1;
        for (int side = 0; side < 2; side++) {
            BitSet other = condition.operand(1 - side).slots();
            if (condition.operand(side).readsOnly(rightSlots) && !other.isEmpty() && !other.intersects(rightSlots))
                return side;
        }
        return -1;
    }

    boolean isEmpty() {
        return equalities.isEmpty();
    }

    /** Converted so that equal values of the two sides give equal keys. */
    List<Scalar> leftKeys() {
        return keys(1);
    }

    List<Scalar> rightKeys() {
        return keys(0);
    }

    private List<Scalar> keys(int side) {
        return IntStream.range(0, left.size())
                .mapToObj(
                        i -> Term.comparable(right.get(i).scalar(), left.get(i).scalar())
                                .get(side))
                .toList();
    }

    /** The other conditions as one, or null if there are none. */
    @Nullable
    Scalar residual(Execution run) {
        List<Scalar> tests = AccessPath.cheapFirst(others).stream()
                .map(each -> Disjunctions.asFilter(run, each))
                .toList();
        if (tests.size() < 2) return tests.isEmpty() ? null : tests.get(0);
        return Scalars.call("and", tests);
    }
}
