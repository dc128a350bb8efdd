package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.EntryTypes;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.EnumUses;
import dev.sengi.table.SchemaView;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes and changes enum types. A type's entry is a definition with one column, whose type holds the labels. */
final class EnumEditor {
    private final SchemaView catalog;
    private final ColumnEditor columns;
    private final ConstraintEditor constraints;
    private final TableRewrite rewrite;
    private final PendingChecks checks;

    EnumEditor(
            SchemaView catalog,
            ColumnEditor columns,
            ConstraintEditor constraints,
            TableRewrite rewrite,
            PendingChecks checks) {
        this.catalog = catalog;
        this.columns = columns;
        this.constraints = constraints;
        this.rewrite = rewrite;
        this.checks = checks;
    }

    void create(String name, List<String> labels) {
        SchemaEntry schema = catalog.schemaToCreate(name);
        String local = SchemaNames.localName(name);
        Naming.claim(catalog, ObjectKind.TYPE, schema.id(), local, false);
        int id = catalog.newTypeId();
        catalog.set(
                id,
                new DefinitionEntry(
                        id,
                        local,
                        EnumUses.definitionOf(EnumLabels.create(id, schema.name(), local, labels)),
                        Naming.inSchema(schema.id())));
    }

    /** Returns the type's id, for {@link #commitLabels}. */
    int addLabel(String name, String label, @Nullable String neighbour, boolean before, boolean ifNotExists) {
        EnumLabels labels = lock(name);
        if (ifNotExists && labels.has(label))
            catalog.notice(Notice.existing(SqlState.DUPLICATE_OBJECT, "enum label", label));
        else store(labels.adding(label, neighbour, before));
        return labels.id();
    }

    void commitLabels(int typeId) {
        EnumLabels labels = EnumUses.labelsOf(catalog, typeId);
        if (labels != null && labels.labels().stream().anyMatch(EnumLabels.Label::pending)) store(labels.committed());
    }

    /** A null level drops the cast. Returns whether there was one before. */
    boolean setCast(DataType from, DataType to, TypeCast.@Nullable Level level) {
        boolean toEnum = to.detail() instanceof EnumLabels;
        DataType text = toEnum ? from : to;
        if (!((toEnum ? to : from).detail() instanceof EnumLabels named)
                || !SqlTypes.TEXT.sharesKeysWith(SqlTypes.of(text)))
            throw TypeErrors.unsupported("a cast other than between an enum and text or varchar");
        catalog.lockEntry(named.id(), TableLockMode.ACCESS_EXCLUSIVE);
        EnumLabels labels = EnumUses.labelsOf(catalog, named.id());
        if (labels == null) throw CatalogErrors.missing(ObjectKind.TYPE, named.name());
        List<EnumLabels.TextCast> casts = new ArrayList<>(labels.casts());
        boolean existed = casts.removeIf(cast -> cast.toEnum() == toEnum && cast.text() == text.kind());
        if (level != null && existed)
            throw new SengiException(
                    SqlState.DUPLICATE_OBJECT, "cast from type " + from + " to type " + to + " already exists");
        if (level != null) casts.add(new EnumLabels.TextCast(text.kind(), toEnum, level));
        store(labels.withCasts(casts));
        if (level == null) requireUsersCompile(labels.id(), from, to);
        return existed;
    }

    private void requireUsersCompile(int typeId, DataType from, DataType to) {
        try {
            for (Entry user : EnumUses.lockUsers(catalog, typeId)) catalog.find(user.tableId());
        } catch (SengiException needed) {
            throw new SengiException(
                    SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                    "cannot drop cast from " + from + " to " + to
                            + " because a default, check or index needs it. Drop that first.",
                    needed);
        }
    }

    /** Rows and expressions hold labels as text, so they are rewritten. */
    void renameLabel(String name, String label, String newLabel) {
        EnumLabels old = lock(name);
        EnumLabels renamed = old.renaming(label, newLabel);
        List<Entry> users = EnumUses.lockUsers(catalog, old.id());
        requireNoViewQuotes(users, label, new HashSet<>());
        LabelRename rename = new LabelRename(old, label, newLabel);
        List<CompiledTable> tables = users.stream()
                .map(Entry::tableId)
                .distinct()
                .map(catalog::find)
                .filter(Objects::nonNull)
                .toList();
        List<Entry> changed = new ArrayList<>();
        for (CompiledTable table : tables) {
            checks.requireNoneOn(table);
            changed.add(rename.in(table.entry(), table.columns()));
            for (CompiledIndex index : table.allIndexes()) changed.add(rename.in(index.entry(), table.columns()));
        }
        store(renamed);
        changed.forEach(entry -> catalog.set(entry.id(), entry));
        for (CompiledTable table : tables) {
            if (catalog.entry(table.id()) instanceof TableEntry entry)
                rewrite.run(table, rename.inMissingValues(entry), rename.inRows(table.columns()));
        }
    }

    /** A view's text does not say which of its strings are labels. */
    private void requireNoViewQuotes(List<Entry> entries, String label, Set<Integer> seen) {
        for (Entry entry : entries) {
            if (!seen.add(entry.id())) continue;
            Pattern quoted = Pattern.compile("['{,\"$]\\s*" + Pattern.quote(label.replace("'", "''")) + "\\s*['},\"$]");
            if (entry instanceof DefinitionEntry view
                    && view.kind() != ObjectKind.FUNCTION
                    && quoted.matcher(view.definition().body()).find())
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "cannot rename enum label \"%s\", which %s names. Drop that, and create it again afterwards."
                                .formatted(label, CatalogErrors.title(view)));
            requireNoViewQuotes(List.copyOf(catalog.read(all -> all.dependentsOf(entry.id()))), label, seen);
        }
    }

    /** For a type that is being dropped with {@code cascade}. */
    void dropUses(TableEntry table, int typeId) {
        String name = requireNonNull(catalog.find(table.id())).qualifiedName();
        for (TableEntry.StoredCheck check : table.checks()) {
            if (EntryTypes.names(check.condition(), typeId)) constraints.drop(name, check.name(), false, true);
        }
        for (TableEntry.StoredColumn stored : table.columns()) {
            Column column = stored.column();
            EnumLabels labels = EnumLabels.in(column.type());
            boolean computed = column.defaultValue() != null && EntryTypes.names(column.defaultValue(), typeId);
            if (stored.dropped()) continue;
            if ((labels != null && labels.id() == typeId) || (computed && column.generation() != null))
                columns.drop(name, column.name(), true, true);
            else if (computed) columns.setDefault(name, column.name(), null);
        }
    }

    private EnumLabels lock(String name) {
        return requireNonNull(EnumUses.labelsOf(
                catalog,
                catalog.lockExisting(ObjectKind.TYPE, name, TableLockMode.ACCESS_EXCLUSIVE)
                        .id()));
    }

    private void store(EnumLabels labels) {
        catalog.set(
                labels.id(),
                ((DefinitionEntry) requireNonNull(catalog.entry(labels.id()))).with(EnumUses.definitionOf(labels)));
        EnumUses.refreshUsers(catalog, labels.id());
    }
}
