package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.SequenceTable;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.ViewSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds what a name in a statement stands for, if that is not simply a stored table. */
final class NamedRelations {
    private NamedRelations() {}

    /** Locks the view or sequence of that name. Null if the name is a table's, or nothing's. */
    static @Nullable CatalogObject lockOther(BindContext context, String name) {
        if (SystemCatalog.find(context.session, name) != null || context.session.findTable(name) != null) return null;
        CatalogObject found = context.session.lockRelation(name, TableLockMode.ACCESS_SHARE);
        if (found == null || found.kind() == ObjectKind.TABLE || found.kind() == ObjectKind.INDEX) return null;
        context.otherRelations.add(name);
        return found;
    }

    /** The schema by which a column may name the relation; null if that has an alias, or is the system's. */
    static @Nullable String schemaOf(BindContext context, Select.Table table) {
        if (!table.alias().name().equals(SchemaNames.localName(table.name()))) return null;
        CatalogObject found = context.session.catalog().relation(table.name());
        return found == null ? null : found.temporary() ? "pg_temp" : found.schema();
    }

    /** The source for a sequence, or for any relation that a new view reads; else null. */
    static @Nullable Source source(BindContext context, Select.Table table) {
        if (context.newView != null && SystemCatalog.find(context.session, table.name()) == null) {
            CatalogObject found = context.session.lockRelation(table.name(), TableLockMode.ACCESS_SHARE);
            return found == null || found.kind() == ObjectKind.INDEX
                    ? null
                    : context.newView.sourceFor(context, table, found);
        }
        CatalogObject other = lockOther(context, table.name());
        if (other == null || other.kind() != ObjectKind.SEQUENCE) return null;
        SequenceTable sequence = new SequenceTable(other.id(), other.name());
        return Source.of(table.alias(), context.newSlot(), new SourceRelation.Catalog(sequence), sequence.columns());
    }

    /** The subquery that a view stands for; null if the name is no view's. */
    static Select.@Nullable Derived view(BindContext context, Select.Table table) {
        CatalogObject view = context.newView == null ? lockOther(context, table.name()) : null;
        Definition definition = view == null ? null : context.session.catalog().definition(view.id());
        if (view == null || definition == null) return null;
        lockAllUnder(context.session, view, definition);
        List<String> names = new ArrayList<>(table.alias().columns());
        definition.columns().stream().skip(names.size()).forEach(column -> names.add(column.name()));
        String text = ViewBody.toSql(definition, context.session.catalog(), true);
        return new Select.Derived(
                ViewSource.read(text, context.session.catalog()::type).query(),
                new Select.Alias(table.alias().name(), names),
                false);
    }

    /** Holds the names still that the view's text is about to be given, and refuses a view that reads itself. */
    private static void lockAllUnder(Session session, CatalogObject view, Definition definition) {
        Set<Integer> seen = new HashSet<>();
        for (Deque<Dependency> left = new ArrayDeque<>(definition.dependencies()); !left.isEmpty(); ) {
            int id = left.remove().objectId();
            if (id == view.id())
                throw new SengiException(
                        SqlState.INVALID_OBJECT_DEFINITION,
                        "infinite recursion detected in view \"" + view.name() + "\"");
            if (!seen.add(id)) continue;
            lock(session, id);
            Definition inner = session.catalog().definition(id);
            if (inner != null) left.addAll(inner.dependencies());
        }
    }

    /** It may be renamed while its lock is waited for. */
    private static void lock(Session session, int id) {
        for (CatalogObject wanted = session.catalog().object(id);
                wanted != null && wanted.kind().nameSpace() == ObjectKind.NameSpace.RELATIONS;
                wanted = session.catalog().object(id)) {
            CatalogObject locked = session.lockRelation(wanted.qualifiedName(), TableLockMode.ACCESS_SHARE);
            if (locked != null && locked.id() == id) return;
        }
    }
}
