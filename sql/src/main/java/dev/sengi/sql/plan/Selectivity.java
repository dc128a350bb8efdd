package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.spi.ColumnStatistics;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates from the statistics what share of some rows meets conditions, and how many values an expression has.
 * Conditions are taken to be independent, except for the two bounds of a range.
 */
final class Selectivity {
    private static final double DISTINCT_OF_UNKNOWN = 200;
    private static final double SHARE_OF_UNKNOWN = 0.3;
    /** Of two values from the rows, either is as likely to be the smaller. */
    private static final double SHARE_IN_ORDER = 0.5;

    private static final double SHARE_OF_UNKNOWN_RANGE = 0.02;
    private static final double SHARE_OF_UNKNOWN_SEARCH = 0.02;
    private static final double SHARE_OF_UNKNOWN_NULLS = 0.1;
    private static final double VALUES_OF_UNKNOWN_LIST = 10;
    /** Longer conditions are not tried on the statistics' values, so that planning stays linear in their length. */
    private static final int MOST_TRIED_OPERANDS = 16;

    private static final Set<String> ORDERINGS = Set.of("<", "<=", ">", ">=");
    private static final Set<String> SEARCHES =
            Set.of("like", "ilike", "~", "~*", "@>", "<@", "&&", "?", "starts_with");

    /** The bounds that some conditions set on one expression, as shares of the rows below them. NaN if unknown. */
    private static final class Range {
        boolean hasLow;
        boolean hasHigh;
        double low = 0;
        double high;

        Range(double all) {
            high = all;
        }

        double share() {
            if (!Double.isNaN(high - low)) return Math.max(0, high - low);
            return hasLow && hasHigh ? SHARE_OF_UNKNOWN_RANGE : SHARE_OF_UNKNOWN;
        }
    }

    private final Planner planner;
    private final Set<Term> counted = Collections.newSetFromMap(new IdentityHashMap<>(4));
    private final IdentityHashMap<Term, Double> tried = new IdentityHashMap<>(4);

    Selectivity(Planner planner) {
        this.planner = planner;
    }

    /** Notes a condition that leaves out no more rows, because a copy of it has been pushed into its subquery. */
    void takeAsCounted(Term condition) {
        counted.add(condition);
    }

    /** For the rows of the given slots. Whatever the conditions read from others counts as an unknown value. */
    double of(List<Term> conditions, BitSet slots) {
        double share = 1;
        Map<Term, Range> ranges = new HashMap<>(2);
        for (Term condition : conditions) {
            if (!counted.isEmpty() && counted.contains(condition)) continue;
            Restriction test = restrictionOf(condition, slots);
            if (test != null && (test.isLowerBound() || test.isUpperBound()) && isBareOrUnknown(test))
                narrow(ranges.computeIfAbsent(test.subject(), subject -> new Range(1 - nullShare(subject))), test);
            else share *= Math.min(1, Math.max(0, of(condition, test, slots)));
        }
        for (Range range : ranges.values()) share *= range.share();
        return share;
    }

    private static @Nullable Restriction restrictionOf(Term condition, BitSet slots) {
        for (Restriction test : Restriction.of(condition)) {
            if (test.subject().slots().intersects(slots) && !test.valuesRead(slots)) return test;
        }
        return null;
    }

    private boolean isBareOrUnknown(Restriction test) {
        return test.subject().kind() == Term.Kind.COLUMN
                || !Scalars.isConstant(test.value().scalar());
    }

    private void narrow(Range range, Restriction bound) {
        ValueShares shares = sharesOf(bound.subject());
        Object value =
                shares == null ? null : constant(bound.value(), bound.subject().type());
        double below = shares == null || value == null
                ? Double.NaN
                : shares.below(value, bound.isInclusive() == bound.isUpperBound());
        if (bound.isLowerBound()) {
            range.hasLow = true;
            range.low = Math.max(range.low, below);
        } else {
            range.hasHigh = true;
            range.high = Math.min(range.high, below);
        }
    }

    private double of(Term condition, @Nullable Restriction test, BitSet slots) {
        if (!condition.slots().intersects(slots)) return 1;
        if (condition.isCall("or")) {
            double fails = 1;
            for (Term arm : condition.operands()) fails *= 1 - of(arm.conjuncts(), slots);
            return 1 - fails;
        }
        boolean bare = test != null && test.subject().kind() == Term.Kind.COLUMN && !test.is("like");
        double share = bare ? Double.NaN : tried.computeIfAbsent(condition, this::byTrying);
        if (!Double.isNaN(share)) return share;
        if (condition.isCall("not") && !bare)
            return Math.max(SHARE_OF_UNKNOWN_NULLS, 1 - of(condition.operand(0).conjuncts(), slots));
        if (test != null && (bare || !test.subject().equals(condition))) return ofTest(test);
        if (condition.isCall("=")) return ofEquality(condition.operand(0), condition.operand(1));
        if (ORDERINGS.contains(condition.name().toString())) return SHARE_IN_ORDER;
        if (condition.isCall("<>") || condition.isCall("not like")) return 1 - SHARE_OF_UNKNOWN_SEARCH;
        return SEARCHES.contains(condition.name().toString()) ? SHARE_OF_UNKNOWN_SEARCH : SHARE_OF_UNKNOWN;
    }

    private double ofTest(Restriction test) {
        Term subject = test.subject();
        double present = 1 - nullShare(subject);
        double ofNulls = statisticsOf(subject) == null ? SHARE_OF_UNKNOWN_NULLS : 1 - present;
        if (test.is("=") || test.is("in")) return Math.min(present, equalToAny(test));
        if (test.is("<>") || test.is("not in")) return present - equalToAny(test);
        if (test.is("is null")) return ofNulls;
        if (test.is("is not null")) return 1 - ofNulls;
        if (test.is(Restriction.ANY_OF_ARRAY) || test.is(Restriction.IN_SUBQUERY))
            return Math.min(0.5, VALUES_OF_UNKNOWN_LIST / distinct(subject));
        return test.is("like") ? SHARE_OF_UNKNOWN_SEARCH : SHARE_OF_UNKNOWN;
    }

    private double equalToAny(Restriction test) {
        Term subject = test.subject();
        double ofUnknown = (1 - nullShare(subject)) / distinct(subject);
        ValueShares shares = sharesOf(subject);
        if (shares == null || test.values().size() > MOST_TRIED_OPERANDS)
            return ofUnknown * test.values().size();
        double share = 0;
        for (Term each : test.values()) {
            Object value = constant(each, subject.type());
            share += value == null ? ofUnknown : shares.equalTo(value);
        }
        return share;
    }

    /** Of all pairs of rows. The side with fewer values is taken to have none that the other lacks. */
    double ofEquality(Term left, Term right) {
        return (1 - nullShare(left)) * (1 - nullShare(right)) / Math.max(distinct(left), distinct(right));
    }

    /** Evaluates a condition on one column for the values in its statistics. NaN for any other condition. */
    private double byTrying(Term condition) {
        Set<Term> columns = Term.partsOf(List.of(condition), Term.Kind.COLUMN);
        if (columns.size() != 1 || !isPure(condition)) return Double.NaN;
        Term only = columns.iterator().next();
        ValueShares shares = sharesOf(only);
        if (shares == null
                || !(only.name() instanceof Source.ColumnId column)
                || column.source().table() == null) return Double.NaN;
        @Nullable Object[] row = new Object[column.index() + 1];
        @Nullable Object[] frame = new Object[column.source().slot + 1];
        frame[column.source().slot] = row;
        try {
            return shares.passing(value -> {
                planner.run.checkCancelled();
                row[column.index()] = value;
                return Boolean.TRUE.equals(
                        condition.scalar().evaluate(frame, planner.run.session().context()));
            });
        } catch (RuntimeException e) {
            // Another condition may keep the query itself from such a value, and some functions need a running
            // statement.
            if (e instanceof SengiException known && known.sqlState().equals(SqlState.QUERY_CANCELED)) throw e;
            return Double.NaN;
        }
    }

    private static boolean isPure(Term term) {
        if (term.kind() == Term.Kind.COLUMN || Scalars.isConstant(term.scalar())) return true;
        boolean builtIn = term.kind() == Term.Kind.CAST
                || (term.kind() == Term.Kind.CALL && Functions.BUILT_IN.exists((String) term.name()));
        return builtIn
                && !term.scalar().isVolatile()
                && !term.operands().isEmpty()
                && term.operands().size() <= MOST_TRIED_OPERANDS
                && term.operands().stream().allMatch(Selectivity::isPure);
    }

    /** The value in the type, exactly or nearly, if it is known now. */
    private static @Nullable Object constant(Term value, DataType type) {
        if (!Scalars.isConstant(value.scalar())) return null;
        List<Scalar> exact = KeyValues.exact(List.of(value), type);
        Scalar key = exact != null ? exact.get(0) : KeyValues.nearby(value, type);
        if (key == null && KeyValues.isInteger(type)) key = Scalars.cast(value.scalar(), DataType.BIGINT);
        return key != null && Scalars.isConstant(key) ? Implication.valueOf(key) : null;
    }

    /** At least 1. */
    double distinct(Term value) {
        if (value.type().equals(DataType.BOOLEAN)) return 2;
        if (!(value.name() instanceof Source.ColumnId column)) {
            Set<Term> columns = Term.partsOf(List.of(value), Term.Kind.COLUMN);
            if (columns.isEmpty()) return value.isFixed() ? 1 : DISTINCT_OF_UNKNOWN;
            return groups(List.copyOf(columns));
        }
        RelationInfo relation = planner.relation(column.source());
        ColumnStatistics statistics = relation.statisticsOf(column.index());
        Term origin = relation.originOf(column.index());
        double distinct = statistics != null
                ? relation.distinctNow(statistics)
                : origin != null ? distinct(origin) : DISTINCT_OF_UNKNOWN;
        return Math.max(1, Math.min(relation.rows(), distinct));
    }

    /** How many combinations of values the keys have. Those from one source have no more than it has rows. */
    double groups(List<Term> keys) {
        Map<Source, Double> bySource = new HashMap<>();
        double groups = 1;
        for (Term key : keys) {
            if (key.name() instanceof Source.ColumnId column)
                bySource.merge(column.source(), distinct(key), (a, b) -> a * b);
            else groups *= distinct(key);
        }
        for (Map.Entry<Source, Double> each : bySource.entrySet())
            groups *= Math.min(each.getValue(), planner.relation(each.getKey()).rows());
        return Math.max(1, groups);
    }

    double nullShare(Term value) {
        ColumnStatistics statistics = statisticsOf(value);
        return statistics == null ? 0 : statistics.nullShare();
    }

    private @Nullable ColumnStatistics statisticsOf(Term value) {
        return value.name() instanceof Source.ColumnId column
                ? planner.relation(column.source()).statisticsOf(column.index())
                : null;
    }

    private @Nullable ValueShares sharesOf(Term value) {
        ColumnStatistics statistics = statisticsOf(value);
        if (statistics == null || !(value.name() instanceof Source.ColumnId column)) return null;
        return new ValueShares(
                statistics,
                requireNonNull(column.source().table())
                        .columns()
                        .get(column.index())
                        .type());
    }
}
