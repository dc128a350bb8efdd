package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A view that is the target of a write. It must show the rows of one table one for one, and then the write goes to
 * those of the table's rows that meet its conditions.
 */
record WrittenView(String name, Source table, Scope.Entry entry, List<Term> conditions) {
    /** Null if the name is no view's. */
    static @Nullable WrittenView of(BindContext context, Select.Table written) {
        Select.Derived view = NamedRelations.view(context, written);
        if (view == null) return null;
        String name = SchemaNames.localName(written.name());
        SelectBinder query = context.withoutVariables(() -> new SelectBinder(context, null, view.query()));
        List<JoinItem> items = query.from.joins.items;
        boolean simple = view.query().with() == null
                && query.keepsJoinedRows()
                && query.limit == null
                && query.offset == null
                && items.size() == 1;
        if (!simple
                || !(items.get(0) instanceof Source source)
                || !(source.relation instanceof SourceRelation.Stored stored)) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "cannot change view \"" + name
                            + "\", which does not simply show the rows of one table. Write to its tables instead.");
        }
        context.table(new Select.Table(stored.table().qualifiedName(), written.alias()), TableLockMode.ROW_EXCLUSIVE);
        Scope.Entry entry = new Scope.Entry(
                view.alias().name(), Field.renamed(query.outputs, view.alias()), source.slots(), source.slot);
        return new WrittenView(name, source, entry, query.from.joins.conditions);
    }

    /** The position in the table of the view's column of that name; -1 if the view has none. */
    int position(String column) {
        Field field = Scope.find(entry.fields(), column);
        if (field == null) return -1;
        if (field.value().name() instanceof Source.ColumnId id && id.source().equals(table)) return id.index();
        throw new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED,
                "cannot write to column \"%s\" of view \"%s\", which is computed".formatted(column, name));
    }

    /** The columns that an insert fills if it names none: as many as are the table's own. */
    List<String> leadingColumns() {
        return entry.fields().stream()
                .takeWhile(field -> field.value().name() instanceof Source.ColumnId)
                .map(Field::name)
                .toList();
    }

    /** A write's condition, with the view's before it. */
    @Nullable
    Term restrict(@Nullable Term condition) {
        List<Term> all = new ArrayList<>(conditions);
        if (condition != null) all.add(condition);
        return all.isEmpty() ? null : all.size() == 1 ? all.get(0) : Term.call("and", all);
    }
}
