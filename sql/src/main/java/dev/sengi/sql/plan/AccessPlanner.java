package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalars;
import dev.sengi.spi.IndexOptions;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses how to read one source: by a scan, through an index, or through a hash table that is built once. */
final class AccessPlanner {

    private static final double ROWS_OF_UNKNOWN_SEARCH = 20;

    /** An index that is searched more often than this at each opening is dear to open again and again. */
    private static final int FEW_SEARCHES = 16;

    /** What the arms of an {@code or} may take for granted, because the conditions around it say so. */
    private record Given(List<RelationInfo.IndexInfo> provedIndexes, List<Restriction> fixedKeys) {
        static final Given NOTHING = new Given(List.of(), List.of());
    }

    private final Planner planner;
    private final Execution run;
    private final Costs costs;
    private final RelationInfo relation;
    private final Source source;
    private final List<Term> conditions;
    private final List<Restriction> restrictions;
    private final List<IndexUnion> unions = new ArrayList<>();

    /** What testing the long disjunctions adds to the cost of each row. */
    private double costOfTests;

    private @Nullable IndexMatch index;
    private @Nullable IndexUnion union;
    private @Nullable ElementMatch elements;
    private double estimatedRows = Double.NaN;
    private final Map<IndexMatch, Double> rowsOfPaths = new HashMap<>();

    /** The conditions read only this source and rows that are in the frame before it is opened. */
    AccessPlanner(Planner planner, Source source, List<Term> conditions, Ordering ordering) {
        this(planner, source, conditions, ordering, Given.NOTHING);
    }

    private AccessPlanner(Planner planner, Source source, List<Term> conditions, Ordering ordering, Given given) {
        this.planner = planner;
        run = planner.run;
        costs = planner.costs;
        relation = planner.relation(source);
        this.source = source;
        this.conditions = conditions;
        restrictions = Restriction.on(source, conditions);
        restrictions.addAll(given.fixedKeys);
        List<RelationInfo.IndexInfo> usable = new ArrayList<>();
        List<RelationInfo.IndexInfo> inverted = new ArrayList<>();
        List<IndexMatch> paths = new ArrayList<>();
        for (RelationInfo.IndexInfo each : relation.indexes()) {
            if (!given.provedIndexes.contains(each) && !Implication.holds(conditions, each.predicate())) continue;
            usable.add(each);
            if (isInverted(each)) inverted.add(each);
            else paths.add(new IndexMatch(relation, each, restrictions, ordering.keys(), run.timeZone()));
        }
        findUnions(usable, paths);
        choose(paths, inverted, ordering);
    }

    private static boolean isInverted(RelationInfo.IndexInfo index) {
        return index.view().options().method() == IndexOptions.Method.GIN;
    }

    private void findUnions(List<RelationInfo.IndexInfo> usable, List<IndexMatch> paths) {
        List<Term> disjunctions = only(conditions, condition -> condition.isCall("or"));
        if (disjunctions.isEmpty() || relation.indexes().isEmpty()) return;
        Given given = new Given(usable, fixedKeys());
        List<Term> readAsLists =
                paths.stream().flatMap(path -> path.settled.stream()).toList();
        for (Term condition : without(disjunctions, readAsLists)) {
            IndexUnion found = IndexUnion.of(condition, arm -> {
                AccessPlanner access = new AccessPlanner(planner, source, arm.conjuncts(), Ordering.ANY, given);
                return access.usesIndex() ? access.direct() : null;
            });
            if (found == null) continue;
            unions.add(found);
            // With statistics, one that reads other tables does not count: any way to join them has to test it.
            if (!planner.estimates || condition.readsOnly(source.slots())) costOfTests += found.costOfTesting(source);
        }
    }

    /** At most one equality for each key of an index, so that an arm's planning does not grow with the conditions. */
    private List<Restriction> fixedKeys() {
        Set<Term> unfixed = new HashSet<>();
        for (RelationInfo.IndexInfo each : relation.indexes()) unfixed.addAll(each.keys());
        List<Restriction> fixed = new ArrayList<>();
        for (Restriction each : restrictions) {
            boolean fixes = each.is("is null") || (each.is("=") && each.value().isFixed());
            if (fixes && unfixed.remove(each.subject())) fixed.add(each);
        }
        return fixed;
    }

    private void choose(List<IndexMatch> paths, List<RelationInfo.IndexInfo> inverted, Ordering ordering) {
        for (IndexMatch path : paths) {
            if (path.isUniqueKey() && (index == null || path.rows() < index.rows())) index = path;
        }
        if (index != null) return;
        if (!paths.isEmpty() || !inverted.isEmpty()) planner.sizes.noteChoice();
        boolean mayScan = !planner.estimates
                || (unions.isEmpty()
                        && only(paths, path -> mustBeatScan(path, ordering)).isEmpty());
        double lowest = mayScan ? rank(costOfScan(), relation.rows(), false, ordering) : Double.MAX_VALUE;
        for (IndexMatch path : paths) {
            if (path.used.isEmpty() && !path.ordered() && !path.isPartial()) continue;
            double cost = rank(costOf(path), rowsOf(path), path.ordered(), ordering);
            if (cost < lowest) {
                index = path;
                lowest = cost;
            }
        }
        for (IndexUnion each : unions) {
            double cost = rank(each.cost(), rowsOf(each), false, ordering);
            if (cost < lowest) {
                union = each;
                index = null;
                lowest = cost;
            }
        }
        for (RelationInfo.IndexInfo each : inverted) {
            ElementMatch match = ElementMatch.of(relation, source, each, conditions);
            if (match == null) continue;
            double cost = rank(costOf(match), match.rows(), false, ordering);
            if (cost < lowest || (planner.estimates && !usesIndex())) {
                elements = match;
                union = null;
                index = null;
                lowest = cost;
            }
        }
    }

    /**
     * A scan in place of an index that serves a condition is ruinous if the statistics mislead. So they are trusted only
     * for values that are known now, in a statement that reads all the rows of a large table that it selects.
     */
    private boolean mustBeatScan(IndexMatch path, Ordering ordering) {
        if (path.used.isEmpty() && !path.isPartial()) return false;
        return ordering.isLimited()
                || planner.changesOrLocks
                || requireNonNull(source.table()).pageCount() < Costs.FEWEST_PAGES_IN_BATCHES
                || only(path.used, AccessPlanner::comparesWithConstants).size() < path.used.size();
    }

    /** Whether the statistics can tell how many rows meet it: it compares one table's columns with values that are known now. */
    private static boolean comparesWithConstants(Term condition) {
        if (condition.isCall("or") || condition.isCall("and"))
            return condition.operands().stream().allMatch(AccessPlanner::comparesWithConstants);
        for (Term operand : condition.operands()) {
            if (operand.kind() != Term.Kind.COLUMN && !Scalars.isConstant(operand.scalar())) return false;
        }
        return condition.kind() != Term.Kind.IN_SUBQUERY
                && !condition.isCall("like")
                && condition.slots().cardinality() == 1;
    }

    /** The cost of a way to read so many rows, with what the ordering adds or saves. */
    private double rank(double cost, double rowsRead, boolean ordered, Ordering ordering) {
        if (!planner.estimates || costOfTests > 0) return ordering.cost(cost, rowsRead, ordered);
        return ordering.isAny()
                ? cost
                : ordering.estimatedCost(cost, rowsRead, Math.min(rowsRead, estimatedRows()), ordered);
    }

    /** How many rows meet all the conditions. */
    private double estimatedRows() {
        if (Double.isNaN(estimatedRows)) estimatedRows = rowsMeeting(conditions);
        return estimatedRows;
    }

    private double rowsMeeting(List<Term> some) {
        return Math.max(1, relation.rows() * planner.selectivity.of(some, source.slots()));
    }

    private double rowsOf(IndexMatch path) {
        if (!planner.estimates) return path.rows();
        if (path.isUniqueKey()) return path.searches();
        if (!path.isPartial() && path.used.size() == conditions.size()) return estimatedRows();
        return rowsOfPaths.computeIfAbsent(path, absent -> rowsMeeting(path.conditionsMet()));
    }

    /**
     * Gives a path that tests all the conditions the estimate for them. Where an index is searched for something of which
     * the statistics say little, such as a parameter, few rows are expected. If they are many, the look-ups that follow
     * cost a few times what a hash join would; a hash join for a few rows would cost thousands of times too much.
     */
    private AccessPath estimated(AccessPath path) {
        if (!planner.estimates) return path;
        if (index != null && index.isUniqueKey()) return path.giving(Math.min(path.rows(), index.searches()));
        double rows = estimatedRows();
        double few = Math.max(ROWS_OF_UNKNOWN_SEARCH, searches());
        return path.giving(rows > few && searchesForUnknown() ? few : rows);
    }

    private boolean searchesForUnknown() {
        return elements != null
                || used().stream().anyMatch(each -> each.readsOnly(source.slots()) && !comparesWithConstants(each));
    }

    private double costOfScan() {
        return (planner.estimates ? relation.costOfScan() : relation.rows()) + relation.rows() * costOfTests;
    }

    private double costOf(IndexMatch path) {
        return path.searches() * costs.search() + rowsOf(path) * (costs.indexedRow() + costOfTests);
    }

    private double costOf(ElementMatch match) {
        return costs.search() + match.rows() * (costs.indexedRow() + costOfTests);
    }

    private double rowsOf(IndexUnion arms) {
        if (planner.estimates) return rowsMeeting(List.of(arms.condition()));
        return Math.min(relation.rows(), arms.cost() / costs.indexedRow());
    }

    boolean usesIndex() {
        return index != null || union != null || elements != null;
    }

    /** The best path for a source that is opened once. */
    AccessPath direct() {
        AccessPath byAddress = TidPaths.find(run, relation, restrictions);
        if (byAddress != null) return byAddress.filtered(conditions);
        return estimated(scan().filtered(unsettled()));
    }

    private AccessPath scan() {
        ElementMatch match = elements;
        if (match != null) return new AccessPath(match.rows(), 0, costOf(match), false, () -> match.scan(run, source));
        IndexUnion arms = union;
        if (arms != null) return new AccessPath(rowsOf(arms), 0, arms.cost(), false, () -> arms.build(run, relation));
        IndexMatch path = index;
        if (path == null) return new AccessPath(relation.rows(), 0, costOfScan(), false, this::wholeSource);
        return new AccessPath(rowsOf(path), 0, costOf(path), path.ordered(), () -> path.scan(run));
    }

    private Node wholeSource() {
        planner.scansTable |= source.table() != null;
        return relation.scan();
    }

    private List<Term> unsettled() {
        if (union != null) return without(conditions, List.of(union.condition()));
        return index == null ? conditions : without(conditions, index.settled);
    }

    /** The conditions that choose the entries of the indexes. */
    private List<Term> used() {
        if (elements != null) return elements.used();
        if (union != null) return List.of(union.condition());
        return index == null ? List.of() : index.used;
    }

    private int searches() {
        if (union != null) return union.arms().size();
        if (elements != null) return elements.tests().size();
        return index == null ? 0 : index.searches();
    }

    private static List<Term> without(List<Term> terms, List<Term> dropped) {
        if (dropped.isEmpty()) return terms;
        Set<Term> gone = Collections.newSetFromMap(new IdentityHashMap<>(dropped.size()));
        gone.addAll(dropped);
        return only(terms, term -> !gone.contains(term));
    }

    /** Every statement that is not prepared pays for this class, and a stream costs more to set up than these lists to read. */
    static <T> List<T> only(List<T> items, Predicate<T> wanted) {
        List<T> found = new ArrayList<>();
        for (T item : items) {
            if (wanted.test(item)) found.add(item);
        }
        return found;
    }

    /** The best path for a source that is opened again and again, under different outer rows. */
    AccessPath repeated() {
        List<Restriction> equalities = only(restrictions, each -> each.is("="));
        if (TidPaths.find(run, relation, equalities) != null) return direct();
        equalities.removeIf(each -> each.value().slots().isEmpty());
        List<Term> own = only(conditions, condition -> condition.readsOnly(source.slots()));
        List<Term> equated = new ArrayList<>();
        for (Restriction each : equalities) equated.add(each.condition());
        boolean indexJoins = !own.containsAll(used());
        boolean fewSearches = searches() <= FEW_SEARCHES;
        if (index != null && fewSearches && (index.isUniqueKey() || (indexJoins && index.used.containsAll(equated))))
            return direct();
        boolean cheapToRepeat = source.table() != null
                ? own.isEmpty() || (union != null && (fewSearches || indexJoins)) || (index != null && index.ordered())
                : !source.requires().isEmpty();
        if (equalities.isEmpty() && cheapToRepeat) return direct();

        AccessPath all = new AccessPlanner(planner, source, own, Ordering.ANY).direct();
        HashedSource hashed = new HashedSource(planner, source, all, equalities);
        AccessPath found = indexJoins ? hashed.afterIndex(scan(), searches()) : hashed.afterNarrowedSubquery();
        return estimated(
                found != null
                        ? found.filtered(conditions)
                        : hashed.atOnce().filtered(without(without(conditions, own), equated)));
    }
}
