package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.ArrayList;
import java.util.List;

/** Sets comments, while readers and writers go on. */
final class CommentEditor {
    private static final TableLockMode MODE = TableLockMode.SHARE_UPDATE_EXCLUSIVE;

    private final SchemaView catalog;

    CommentEditor(SchemaView catalog) {
        this.catalog = catalog;
    }

    void onObject(ObjectKind kind, String name, String text) {
        set(catalog.lockExisting(kind, name, MODE), text);
    }

    private void set(Entry entry, String text) {
        catalog.set(entry.id(), entry.with(commented(entry.attributes(), text)));
    }

    private static Attributes commented(Attributes attributes, String text) {
        return attributes.with(Attribute.COMMENT, text);
    }

    void onColumn(String relation, String column, String text) {
        if (catalog.lockNamed(ObjectKind.NameSpace.RELATIONS, relation, MODE) instanceof DefinitionEntry view) {
            int position = DefinitionEditor.positionOf(view, column);
            List<String> comments = new ArrayList<>(view.attributes().get(Attribute.COLUMN_COMMENTS));
            while (comments.size() <= position) comments.add("");
            comments.set(position, text);
            catalog.set(view.id(), view.with(view.attributes().with(Attribute.COLUMN_COMMENTS, List.copyOf(comments))));
            return;
        }
        CompiledTable table = catalog.lock(relation, MODE, true);
        int position = table.columnNumber(table.position(column)) - 1;
        TableEntry.StoredColumn stored = table.entry().columns().get(position);
        catalog.put(table.entry().withColumn(position, stored.with(commented(stored.attributes(), text))));
    }

    void onConstraint(String tableName, String name, String text) {
        CompiledTable table = catalog.lock(tableName, MODE, true);
        TableView.ConstraintView constraint = table.constraints().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "constraint \"%s\" for table \"%s\" does not exist".formatted(name, table.name())));
        if (constraint.definition() instanceof ForeignKey) {
            set(requireNonNull(catalog.entry(constraint.id())), text);
        } else if (constraint.definition() instanceof UniqueKey) {
            IndexEntry index = requireNonNull(table.index(constraint.indexId())).entry();
            IndexEntry.Key key = requireNonNull(index.key());
            catalog.put(index.with(index.definition(), key.with(commented(key.attributes(), text))));
        } else {
            catalog.put(table.entry()
                    .withChecks(table.entry().checks().stream()
                            .map(check -> check.id() == constraint.id()
                                    ? check.with(commented(check.attributes(), text))
                                    : check)
                            .toList()));
        }
    }
}
