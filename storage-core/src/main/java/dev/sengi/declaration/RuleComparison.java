package dev.sengi.declaration;

import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.schema.Check;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds declared constraints and indexes against a table's. They match by what they do, whatever they are called. */
final class RuleComparison {
    private final Session session;
    private final TableView table;
    private final ColumnComparison columns;
    private final Differences found;

    /** The indexes that the table lacks, as they will be once it is mended. */
    private final List<IndexDefinition> coming = new ArrayList<>();

    RuleComparison(Session session, TableView table, ColumnComparison columns, Differences found) {
        this.session = session;
        this.table = table;
        this.columns = columns;
        this.found = found;
    }

    /** Goes in the order in which a table is created, so that a foreign key finds the key that it refers to. */
    void compare(TableDefinition declared) {
        Respelling own = new Respelling(columns::storedName);
        Function<String, Respelling> parents =
                parent -> parent.equals(table.shortName()) ? own : Respelling.forTable(null);
        List<Constraint> constraints = declared.constraints().stream()
                .map(each -> own.constraint(each, parents))
                .distinct()
                .toList();
        only(Check.class, constraints.stream()).forEach(this::compareCheck);
        only(UniqueKey.class, constraints.stream())
                .sorted(Comparator.comparing(key -> !key.primary()))
                .forEach(this::compareKey);
        declared.indexes().stream().map(own::index).forEach(this::compareIndex);
        only(ForeignKey.class, constraints.stream()).forEach(this::compareForeignKey);
    }

    private static <T extends Constraint> Stream<T> only(Class<T> kind, Stream<Constraint> constraints) {
        return constraints.filter(kind::isInstance).map(kind::cast);
    }

    private <T extends Constraint> Stream<T> stored(Class<T> kind) {
        return only(kind, table.constraints().stream().map(TableView.ConstraintView::definition));
    }

    private boolean anyRetired(Collection<String> names) {
        return names.stream().anyMatch(columns::isRetired);
    }

    private void add(String what, Constraint constraint) {
        found.lacks(what, editor -> editor.addConstraint(table.shortName(), constraint));
    }

    private void compareCheck(Check check) {
        if (anyRetired(Expressions.columnsOf(check.condition()))) return;
        String condition = Expressions.toSql(check.condition());
        if (stored(Check.class)
                .anyMatch(each -> Expressions.toSql(each.condition()).equals(condition))) return;
        if (stored(Check.class).anyMatch(each -> Objects.equals(each.name(), check.name()))) {
            found.otherForm(
                    SqlState.DUPLICATE_OBJECT,
                    "check \"" + check.name() + "\" has another condition than " + condition);
        } else {
            add("check " + condition, check);
        }
    }

    private void compareKey(UniqueKey key) {
        IndexDefinition index = new IndexDefinition(
                null,
                key.columns().stream().map(IndexKey::of).toList(),
                key.included(),
                true,
                key.nullsDistinct(),
                null);
        if (anyRetired(columnsOf(index))) return;
        String what = (key.primary() ? "primary key " : "unique key ") + listed(key.columns().stream());
        List<IndexView> serving = table.indexes().stream()
                .filter(each -> each.state() == IndexState.VALID && serves(each.definition(), index))
                .toList();
        UniqueKey primary =
                stored(UniqueKey.class).filter(UniqueKey::primary).findFirst().orElse(null);
        if (key.primary() && primary != null && !primary.columns().equals(key.columns())) {
            String difference = "its primary key is " + listed(primary.columns().stream()) + ", not "
                    + listed(key.columns().stream());
            if (serving.isEmpty()) found.conflict(SqlState.INVALID_TABLE_DEFINITION, difference);
            else found.otherForm(SqlState.INVALID_TABLE_DEFINITION, difference);
        } else if (key.primary() && primary != null && serving.isEmpty()) {
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "its " + what + " does not include " + listed(key.included().stream()));
        } else if (serving.isEmpty() || (key.primary() && primary == null)) {
            if (key.primary() || key.deferral() != Deferral.NOT_DEFERRABLE || !isComingOrRebuilt(index, what))
                add(what, key);
            coming.add(index);
        } else if (serving.stream().noneMatch(each -> deferralOf(each) == key.deferral())) {
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "its " + what + " is " + deferralOf(serving.get(0)) + ", not " + key.deferral());
        }
    }

    private static Deferral deferralOf(IndexView index) {
        UniqueKey key = index.constraint();
        return key == null ? Deferral.NOT_DEFERRABLE : key.deferral();
    }

    private void compareIndex(IndexDefinition index) {
        if (anyRetired(columnsOf(index))) return;
        String what = (index.unique() ? "unique index " : "index ")
                + listed(index.keys().stream().map(key -> Expressions.keyText(key, table.columns())));
        // A handle may ask for an index by its name.
        boolean wantsName = index.name() != null && !found.isUndeclared();
        if (table.indexes().stream()
                .anyMatch(each -> each.state() == IndexState.VALID
                        && each.options().isOrdered()
                        && serves(each.definition(), index)
                        && (!wantsName || each.name().equals(index.name())))) return;
        if (isComingOrRebuilt(index, what)) return;
        if (table.indexes().stream().anyMatch(each -> each.name().equals(index.name()))) {
            String difference = "index \"" + index.name() + "\" is not the declared " + what;
            if (index.unique()) found.conflict(SqlState.DUPLICATE_TABLE, difference);
            else found.otherForm(SqlState.DUPLICATE_TABLE, difference);
        } else {
            found.lacks(what, editor -> editor.createIndex(table.shortName(), index, false));
            coming.add(index);
        }
    }

    /** An index that a failed online build left is rebuilt, not doubled. */
    private boolean isComingOrRebuilt(IndexDefinition index, String what) {
        if (index.name() == null && coming.stream().anyMatch(each -> serves(each, index))) return true;
        for (IndexView each : table.indexes()) {
            if (each.state() == IndexState.VALID || !serves(each.definition(), index)) continue;
            if (index.name() != null && !each.name().equals(index.name())) continue;
            found.lacks(what, editor -> editor.reindexIndex(each.name()));
            return true;
        }
        return false;
    }

    private static boolean serves(IndexDefinition present, IndexDefinition wanted) {
        return present.keys().equals(wanted.keys())
                && Objects.equals(present.predicate(), wanted.predicate())
                && present.included().containsAll(wanted.included())
                && (!wanted.unique() || (present.unique() && (wanted.nullsDistinct() || !present.nullsDistinct())));
    }

    private static Set<String> columnsOf(IndexDefinition index) {
        Set<String> names = new HashSet<>(index.included());
        for (IndexKey key : index.keys()) names.addAll(Expressions.columnsOf(key.expression()));
        if (index.predicate() != null) names.addAll(Expressions.columnsOf(index.predicate()));
        return names;
    }

    private void compareForeignKey(ForeignKey key) {
        if (anyRetired(key.columns())) return;
        String what = "foreign key " + listed(key.columns().stream()) + " to \"" + key.parentTable() + '"';
        TableView parent = session.findTable(key.parentTable());
        List<ForeignKey> alike = stored(ForeignKey.class)
                .filter(each -> each.columns().equals(key.columns())
                        && (parent == null || each.parentTable().equals(parent.shortName())))
                .toList();
        if (alike.isEmpty()) {
            add(what, key);
        } else if (parent == null || alike.stream().noneMatch(each -> actsAs(each, key, parent))) {
            ForeignKey other = alike.get(0);
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "in place of the %s it has \"%s\", to \"%s\" %s, on delete %s, on update %s, %s"
                            .formatted(
                                    what,
                                    other.name(),
                                    other.parentTable(),
                                    listed(other.parentColumns().stream()),
                                    other.onDelete(),
                                    other.onUpdate(),
                                    other.deferral()));
        }
    }

    private static boolean actsAs(ForeignKey present, ForeignKey wanted, TableView parent) {
        boolean sameKey = wanted.parentColumns().isEmpty()
                ? parent.constraints().stream()
                        .anyMatch(each -> each.definition() instanceof UniqueKey key
                                && key.primary()
                                && key.columns().equals(present.parentColumns()))
                : wanted.parentColumns().equals(present.parentColumns());
        return sameKey
                && present.onDelete() == wanted.onDelete()
                && present.onUpdate() == wanted.onUpdate()
                && present.deferral() == wanted.deferral();
    }

    private static String listed(Stream<String> names) {
        return names.collect(Collectors.joining(", ", "(", ")"));
    }
}
