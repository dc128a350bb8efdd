package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexKey;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.IndexScan;
import dev.sengi.sql.exec.KeyBounds;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.ValueList;
import dev.sengi.type.SqlTypes;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How far one index serves some conditions and an order. */
final class IndexMatch {
    private static final double SHARE_OF_EQUALITY = 0.01;
    private static final double MOST_ROWS_OF_EQUALITY = 20;
    private static final double SHARE_OF_FURTHER_KEY = 0.3;
    private static final double SHARE_OF_BOOLEAN = 0.5;
    private static final double SHARE_OF_ONE_BOUND = 0.3;
    private static final double SHARE_OF_TWO_BOUNDS = 0.02;
    private static final double SHARE_OF_NOT_NULL = 0.9;
    private static final double SHARE_OF_PREDICATE = 0.2;
    private static final double VALUES_IN_LIST = 3;
    private static final int VALUES_OF_SUBQUERY = 100;

    /** The conditions that choose the entries. */
    final List<Term> used = new ArrayList<>();
    /** Those of them that need no test afterwards. */
    final List<Term> settled = new ArrayList<>();

    private final RelationInfo relation;
    private final Source source;
    private final ZoneId zone;
    private final RelationInfo.IndexInfo index;
    private final List<Restriction> restrictions;
    private final List<@Nullable Scalar> equal = new ArrayList<>();
    private int listed = -1;
    private int searches = 1;
    private @Nullable ValueList list;
    private KeyBounds bounds = KeyBounds.NONE;
    private boolean findsNulls;
    private boolean narrowed;
    private double rows;
    private boolean backwards;
    private final boolean ordered;

    IndexMatch(
            RelationInfo relation,
            RelationInfo.IndexInfo index,
            List<Restriction> restrictions,
            List<SortKey> order,
            ZoneId zone) {
        this.relation = relation;
        source = relation.source;
        this.zone = zone;
        this.index = index;
        this.restrictions = restrictions;
        rows = relation.rows();
        int keys = index.keys().size();
        while (equal.size() < keys && addEquality(equal.size())) narrow(equal.size() - 1);
        if (equal.size() < keys) addBounds(equal.size());
        if (!index.predicate().isEmpty()) rows *= SHARE_OF_PREDICATE;
        if (isUniqueKey()) rows = 0;
        rows = (rows + 1) * (list == null ? 1 : VALUES_IN_LIST);
        ordered = !order.isEmpty() && index.view().options().isOrdered() && yields(order);
    }

    /** A guess, for when there are no statistics. */
    double rows() {
        return rows;
    }

    boolean isPartial() {
        return !index.predicate().isEmpty();
    }

    /** What every row that it finds meets. */
    List<Term> conditionsMet() {
        return isPartial()
                ? Stream.concat(used.stream(), index.predicate().stream())
                        .distinct()
                        .toList()
                : used;
    }

    /** About how often one opening descends the index. */
    int searches() {
        return searches;
    }

    boolean ordered() {
        return ordered;
    }

    /** Whether it finds at most one row for each value sought. */
    boolean isUniqueKey() {
        return index.view().definition().unique()
                && equal.size() == index.keys().size()
                && !findsNulls;
    }

    private List<Restriction> restrictionsOn(Term subject) {
        return AccessPlanner.only(
                restrictions, restriction -> restriction.subject().equals(subject));
    }

    private DataType typeOf(int key) {
        return index.view().keyTypes().get(key);
    }

    private boolean addEquality(int key) {
        List<Restriction> candidates = restrictionsOn(index.keys().get(key));
        for (Restriction restriction : candidates) {
            Scalar value = restriction.is("=") ? take(restriction, key) : null;
            if (value == null && !restriction.is("is null")) continue;
            if (value == null) {
                use(restriction, true);
                findsNulls = true;
            }
            return equal.add(value);
        }
        // One list at most: two would multiply.
        for (Restriction restriction : list == null ? candidates : List.<Restriction>of()) {
            list = listOf(restriction, typeOf(key));
            if (list == null) continue;
            // Of a row that is sought in a subquery, the index finds only the first value.
            use(
                    restriction,
                    !restriction.is(Restriction.IN_SUBQUERY)
                            || restriction.condition().operands().size() == 2);
            listed = key;
            searches = restriction.is("in") ? restriction.values().size() : VALUES_OF_SUBQUERY;
            return equal.add(null);
        }
        return false;
    }

    private @Nullable ValueList listOf(Restriction restriction, DataType key) {
        if (restriction.is(Restriction.IN_SUBQUERY)) {
            return KeyValues.serveAsTheyAre(restriction.value().type(), key)
                    ? SubPlanner.valuesOf(restriction.condition())
                    : null;
        }
        if (restriction.is(Restriction.ANY_OF_ARRAY)) {
            Scalar array = KeyValues.exactElements(restriction.value(), key);
            return array == null ? null : ValueList.elementsOf(array);
        }
        List<Scalar> items = restriction.is("in") ? KeyValues.exact(restriction.values(), key, zone) : null;
        return items == null ? null : ValueList.of(items);
    }

    private void narrow(int key) {
        if (typeOf(key).equals(DataType.BOOLEAN)) {
            rows *= SHARE_OF_BOOLEAN;
            return;
        }
        rows = narrowed ? rows * SHARE_OF_FURTHER_KEY : Math.min(rows * SHARE_OF_EQUALITY, MOST_ROWS_OF_EQUALITY);
        narrowed = true;
    }

    /** Uses a comparison's value for a key, if it can. */
    private @Nullable Scalar take(Restriction restriction, int key) {
        List<Scalar> exact = KeyValues.exact(restriction.values(), typeOf(key), zone);
        Scalar value = exact != null ? exact.get(0) : KeyValues.nearby(restriction.value(), typeOf(key));
        if (value != null) use(restriction, exact != null);
        return value;
    }

    private void use(Restriction restriction, boolean exact) {
        used.add(restriction.condition());
        if (exact) settled.add(restriction.condition());
    }

    private void addBounds(int key) {
        List<Restriction> candidates = restrictionsOn(index.keys().get(key));
        for (Restriction restriction : candidates) {
            if (!restriction.is("like")
                    || !mayHavePrefix(restriction.value().scalar())
                    || !SqlTypes.TEXT.sharesKeysWith(SqlTypes.of(typeOf(key)))) continue;
            use(restriction, false);
            bounds = KeyBounds.prefixOf(restriction.value().scalar());
            rows *= SHARE_OF_TWO_BOUNDS;
            return;
        }
        if (candidates.isEmpty() || addRowBounds(candidates, key)) return;
        Bound low = bound(candidates, false, key);
        Bound high = bound(candidates, true, key);
        if (low.value != null || high.value != null) {
            bounds = KeyBounds.between(low.value, low.inclusive, high.value, high.inclusive);
            rows *= low.value != null && high.value != null ? SHARE_OF_TWO_BOUNDS : SHARE_OF_ONE_BOUND;
            return;
        }
        candidates.stream()
                .filter(restriction -> restriction.is("is not null"))
                .findFirst()
                .ifPresent(restriction -> {
                    use(restriction, true);
                    bounds = KeyBounds.notNull(typeOf(key));
                    rows *= SHARE_OF_NOT_NULL;
                });
    }

    /** Serves a comparison of rows as far as its values are the index's next keys. It is tested again afterwards. */
    private boolean addRowBounds(List<Restriction> candidates, int key) {
        for (Restriction restriction : candidates) {
            List<Scalar> row = restriction.is(Restriction.ROW_COMPARISON) ? leadingKeys(restriction, key) : List.of();
            if (row.isEmpty()) continue;
            String operator = restriction.condition().name().toString();
            boolean before = operator.startsWith("<");
            use(restriction, false);
            int settledBefore = settled.size();
            Scalar far = bound(candidates, !before, key).value;
            settled.subList(settledBefore, settled.size()).clear();
            bounds = KeyBounds.beyondRow(
                    row,
                    before,
                    operator.endsWith("=") || row.size() < restriction.values().size(),
                    far);
            rows *= far != null ? SHARE_OF_TWO_BOUNDS : SHARE_OF_ONE_BOUND;
            return true;
        }
        return false;
    }

    /** The ranges are read in the direction of the first key, so none comes after a key that runs the other way. */
    private List<Scalar> leadingKeys(Restriction comparison, int first) {
        List<IndexKey> stored = index.view().definition().keys();
        List<Scalar> row = new ArrayList<>();
        for (int i = 0; i < comparison.values().size() && first + i < stored.size(); i++) {
            if (!index.keys().get(first + i).equals(comparison.condition().operand(i))) break;
            List<Scalar> exact = KeyValues.exact(comparison.values().subList(i, i + 1), typeOf(first + i), zone);
            if (exact == null) break;
            row.add(exact.get(0));
            if (stored.get(first + i).descending() != stored.get(first).descending()) break;
        }
        return row;
    }

    private static boolean mayHavePrefix(Scalar pattern) {
        if (!Scalars.isConstant(pattern)) return true;
        return Implication.valueOf(pattern) instanceof String text
                && !KeyBounds.fixedPrefix(text).isEmpty();
    }

    private record Bound(@Nullable Scalar value, boolean inclusive) {}

    private Bound bound(List<Restriction> candidates, boolean upper, int key) {
        for (Restriction restriction : candidates) {
            boolean bounding = upper ? restriction.isUpperBound() : restriction.isLowerBound();
            Scalar value = bounding ? take(restriction, key) : null;
            if (value != null)
                return new Bound(value, restriction.isInclusive() || !settled.contains(restriction.condition()));
            if ((bounding || restriction.is("=")) && KeyValues.isInstantForClock(restriction.value(), typeOf(key))) {
                if (!used.contains(restriction.condition())) use(restriction, false);
                return new Bound(KeyValues.clockBound(restriction.value(), typeOf(key), upper), true);
            }
        }
        return new Bound(null, false);
    }

    /** Whether the entries come in the order, read one way or the other. */
    private boolean yields(List<SortKey> order) {
        int key = 0;
        boolean first = true;
        for (SortKey wanted : order) {
            if (isFixed(wanted.value())) continue;
            while (key < equal.size() && key != listed) key++;
            if (key == index.keys().size() || !index.keys().get(key).equals(wanted.value())) return false;
            IndexKey stored = index.view().definition().keys().get(key++);
            if (first) backwards = stored.descending() != wanted.descending();
            first = false;
            if (backwards != (stored.descending() != wanted.descending())) return false;
            if (backwards != (stored.nullsFirst() != wanted.nullsFirst()) && mayBeNull(wanted.value())) return false;
        }
        return true;
    }

    private boolean isFixed(Term value) {
        int key = index.keys().indexOf(value);
        return key >= 0 && key < equal.size() && key != listed;
    }

    private boolean mayBeNull(Term value) {
        if (value.name() instanceof Source.ColumnId column
                && !requireNonNull(source.table()).columns().get(column.index()).nullable()) return false;
        return restrictionsOn(value).stream().allMatch(restriction -> restriction.is("is null"));
    }

    Node scan(Execution run) {
        boolean reversed = ordered && backwards;
        Supplier<String> label =
                () -> "Index scan of " + source + " using " + index.view().name() + (reversed ? " backwards" : "")
                        + (used.isEmpty() ? "" : ": " + Term.join(used, " and "));
        IndexScan.Search search = new IndexScan.Search(equal, listed, list, bounds);
        return new IndexScan(run, relation.storedTable(), index.view(), search, reversed).labelled(label);
    }
}
