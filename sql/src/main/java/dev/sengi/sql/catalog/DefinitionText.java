package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.Definition;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes indexes, constraints and views as PostgreSQL's {@code pg_get_} functions do. */
final class DefinitionText {
    private DefinitionText() {}

    /** Null unless it is a user's view. */
    static @Nullable String ofView(CatalogSnapshot catalog, ClassEntry view) {
        return ofView(catalog, view, false);
    }

    static @Nullable String ofView(CatalogSnapshot catalog, ClassEntry view, boolean pretty) {
        Definition definition = view.kind() == 'v' && view.id() != 0 ? catalog.live.definition(view.id()) : null;
        return definition == null ? null : ViewDeparser.text(catalog, definition, pretty) + ";";
    }

    static String ofIndex(CatalogSnapshot catalog, ClassEntry table, IndexView index, boolean pretty) {
        IndexDefinition definition = index.definition();
        Deparser deparser = new Deparser(catalog, table, pretty);
        List<String> keys = new ArrayList<>();
        for (IndexKey key : definition.keys()) {
            String operatorClass = index.options().operatorClasses().get(keys.size());
            keys.add(deparser.key(key.expression())
                    + (operatorClass == null ? "" : " " + operatorClass)
                    + (key.descending() ? " DESC" : "")
                    + (key.nullsFirst() == key.descending() ? "" : key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"));
        }
        return "CREATE " + (definition.unique() ? "UNIQUE " : "") + "INDEX " + Names.quote(index.name())
                + " ON " + (pretty ? catalog.visibleName(table) : table.writtenName())
                + " USING " + index.options().method().sqlName() + " (" + String.join(", ", keys) + ")"
                + (definition.included().isEmpty() ? "" : " INCLUDE " + list(definition.included()))
                + (definition.nullsDistinct() ? "" : " NULLS NOT DISTINCT")
                + (definition.predicate() == null ? "" : " WHERE " + deparser.text(definition.predicate()));
    }

    /** One key or included column, counted from 1; empty if there is none. */
    static String ofIndexColumn(Deparser deparser, IndexDefinition index, int number) {
        int keys = index.keys().size();
        if (number < 1 || number > keys + index.included().size()) return "";
        return number <= keys
                ? deparser.key(index.keys().get(number - 1).expression())
                : Names.quote(index.included().get(number - keys - 1));
    }

    /** The keys that are not plain columns; null if all are. */
    static @Nullable String ofKeyExpressions(Deparser deparser, IndexDefinition index) {
        String text = index.keys().stream()
                .map(IndexKey::expression)
                .filter(key -> !(key instanceof Expression.ColumnRef))
                .map(deparser::text)
                .collect(Collectors.joining(", "));
        return text.isEmpty() ? null : text;
    }

    static String ofConstraint(CatalogSnapshot catalog, ConstraintEntry constraint, boolean pretty) {
        ConstraintOptions options = constraint.view().options();
        StringBuilder out = new StringBuilder();
        if (constraint.definition() instanceof UniqueKey key) {
            out.append(key.primary() ? "PRIMARY KEY " : key.nullsDistinct() ? "UNIQUE " : "UNIQUE NULLS NOT DISTINCT ");
            out.append(list(key.columns()));
            if (!key.included().isEmpty()) out.append(" INCLUDE ").append(list(key.included()));
        } else if (constraint.definition() instanceof ForeignKey key) {
            ClassEntry parent = catalog.parentOf(constraint);
            out.append("FOREIGN KEY ").append(list(key.columns())).append(" REFERENCES ");
            out.append(parent == null ? WrittenNames.write(key.parentTable()) : catalog.visibleName(parent));
            out.append(list(key.parentColumns())).append(options.matchFull() ? " MATCH FULL" : "");
            if (key.onUpdate() != ForeignKey.Action.NO_ACTION)
                out.append(" ON UPDATE ").append(ofAction(key.onUpdate()));
            if (key.onDelete() != ForeignKey.Action.NO_ACTION)
                out.append(" ON DELETE ").append(ofAction(key.onDelete()));
            if (!options.setOnDelete().isEmpty()) out.append(' ').append(list(options.setOnDelete()));
        } else {
            Expression condition = ((Check) constraint.definition()).condition();
            out.append("CHECK (")
                    .append(new Deparser(catalog, constraint.table(), pretty).text(condition))
                    .append(')');
        }
        if (constraint.deferrable()) out.append(" DEFERRABLE");
        if (constraint.deferred()) out.append(" INITIALLY DEFERRED");
        return out.append(options.valid() ? "" : " NOT VALID").toString();
    }

    static String ofAction(ForeignKey.Action action) {
        return action.name().replace('_', ' ');
    }

    /** The catalog holds each expression as its text. This finds the table's that has it, and leaves out parentheses. */
    static String pretty(CatalogSnapshot catalog, ClassEntry table, String text) {
        for (Column column : table.columns().values()) {
            if (text.equals(ColumnDefault.text(catalog, table, column, false)))
                return requireNonNull(ColumnDefault.text(catalog, table, column, true));
        }
        Deparser plain = new Deparser(catalog, table, false);
        Deparser pretty = new Deparser(catalog, table, true);
        for (TableView.ConstraintView constraint : table.constraints()) {
            if (constraint.definition() instanceof Check check && text.equals(plain.text(check.condition())))
                return pretty.text(check.condition());
        }
        for (IndexView index : table.indexes()) {
            Expression predicate = index.definition().predicate();
            if (predicate != null && text.equals(plain.text(predicate))) return pretty.text(predicate);
            if (text.equals(ofKeyExpressions(plain, index.definition())))
                return requireNonNull(ofKeyExpressions(pretty, index.definition()));
        }
        return text;
    }

    private static String list(List<String> names) {
        return names.stream().map(Names::quote).collect(Collectors.joining(", ", "(", ")"));
    }
}
