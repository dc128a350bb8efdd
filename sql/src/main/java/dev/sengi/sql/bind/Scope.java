package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.JsonRecords;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.SystemColumn;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that one level of a query can see, and which of the outer levels' columns it has used. */
public final class Scope {
    /**
     * An item of {@code from} under its name.
     *
     * @param slots those that its rows fill
     * @param firstSlot one of them that is empty only where a left join found no row of this item
     * @param schema that of a relation that goes by its own name, if known
     */
    record Entry(
            String alias,
            List<Field> fields,
            BitSet slots,
            int firstSlot,
            @Nullable String schema) {
        Entry(String alias, List<Field> fields, BitSet slots, int firstSlot) {
            this(alias, fields, slots, firstSlot, null);
        }

        /** Two relations of one name are told apart by their schemas. */
        boolean answersTo(String name, @Nullable String inSchema) {
            return alias.equals(name) && (schema == null || inSchema == null || schema.equals(inSchema));
        }

        /** The table, if the item is one itself and not a subquery over it. */
        @SuppressWarnings("ReferenceEquality") // Only a table's own entry has its very list of fields.
        Optional<Source> storedTable() {
            return !fields.isEmpty()
                            && fields.get(0).value().name() instanceof Source.ColumnId first
                            && first.source().fields == fields
                            && first.source().hasSystemColumns()
                    ? Optional.of(first.source())
                    : Optional.empty();
        }
    }

    /**
     * What some items of {@code from} bring into view.
     *
     * @param fields the columns that need no table's name, in the order of {@code *}
     */
    record Visible(List<Entry> relations, List<Field> fields) {
        static final Visible NOTHING = new Visible(List.of(), List.of());

        static Visible of(Source source) {
            return of(new Entry(source.alias, source.fields, source.slots(), source.slot));
        }

        static Visible of(Entry relation) {
            return new Visible(List.of(relation), relation.fields);
        }

        Visible and(Visible other) {
            if (relations.isEmpty() && fields.isEmpty()) return other;
            for (Entry relation : other.relations) {
                if (relations.stream().anyMatch(own -> own.answersTo(relation.alias, relation.schema))) {
                    throw new SengiException(
                            SqlState.DUPLICATE_ALIAS,
                            "table name \"" + relation.alias + "\" is given more than once; use an alias");
                }
            }
            return new Visible(
                    Stream.concat(relations.stream(), other.relations.stream()).toList(),
                    Stream.concat(fields.stream(), other.fields.stream()).toList());
        }

        /** These items as one, with the given columns. */
        Entry as(String alias, List<Field> columns) {
            BitSet slots = new BitSet();
            for (Entry relation : relations) slots.or(relation.slots);
            return new Entry(alias, columns, slots, relations.get(0).firstSlot);
        }

        /** This one item, as the relation of that schema. */
        Visible inSchema(String schema) {
            Entry only = relations.get(0);
            return new Visible(List.of(new Entry(only.alias, only.fields, only.slots, only.firstSlot, schema)), fields);
        }

        /** The name may be {@linkplain SchemaNames qualified}. */
        @Nullable
        Entry relation(String name) {
            String alias = SchemaNames.localName(name);
            String schema = SchemaNames.schemaOf(name);
            List<Entry> found = relations.stream()
                    .filter(relation -> relation.answersTo(alias, schema))
                    .toList();
            if (found.size() > 1)
                throw new SengiException(SqlState.AMBIGUOUS_ALIAS, "table reference \"" + alias + "\" is ambiguous");
            return found.isEmpty() ? null : found.get(0);
        }
    }

    final Set<Term> outerColumns = new LinkedHashSet<>();
    Visible visible = Visible.NOTHING;

    /** Set while a subquery is bound that stands where this level takes aggregates. */
    @Nullable
    Aggregates aggregatesForSubquery;

    /** The queries that a {@code with} clause names at this level. */
    final Map<String, CommonTable> commonTables = new HashMap<>(0);

    /** The slots of items that are in view but cannot be read: the left side of a right or full join, from its right. */
    BitSet outOfReach = new BitSet();

    private final @Nullable Scope parent;
    private final IdentityHashMap<List<Field>, Map<String, List<Field>>> fieldsByName = new IdentityHashMap<>(2);

    Scope(@Nullable Scope parent) {
        this.parent = parent;
    }

    /** The one field of that name, or null. */
    static @Nullable Field find(List<Field> fields, String name) {
        return only(fields.stream().filter(field -> field.name().equals(name)).toList());
    }

    /** The one field among namesakes, or null. */
    static @Nullable Field only(List<Field> namesakes) {
        if (namesakes.size() > 1)
            throw new SengiException(
                    SqlState.AMBIGUOUS_COLUMN,
                    "column reference \"" + namesakes.get(0).name() + "\" is ambiguous");
        return namesakes.isEmpty() ? null : namesakes.get(0);
    }

    /** The fields of that name. The list is indexed at its first use, and must not change afterwards. */
    List<Field> named(List<Field> fields, String name) {
        return fieldsByName.computeIfAbsent(fields, Scope::byName).getOrDefault(name, List.of());
    }

    private static Map<String, List<Field>> byName(List<Field> fields) {
        Map<String, List<Field>> byName = new HashMap<>();
        for (Field field : fields)
            byName.computeIfAbsent(field.name(), name -> new ArrayList<>()).add(field);
        return byName;
    }

    Term column(@Nullable String table, String name) {
        for (Scope level = this; level != null; level = level.parent) {
            Entry relation = table == null ? null : level.visible.relation(table);
            if (table != null && relation == null) continue;
            Field field = only(level.named(relation == null ? level.visible.fields() : relation.fields, name));
            if (field == null)
                field = systemColumn(relation == null ? level.visible.relations() : List.of(relation), name);
            if (field != null) return use(field, level);
            if (table != null && relation != null) throw noColumn(SchemaNames.display(table) + "." + name);
        }
        if (table != null) throw noTable(table);
        for (Scope level = this; level != null; level = level.parent) {
            if (level.visible.relation(name) != null) return wholeRow(name);
        }
        throw noColumn('"' + name + '"');
    }

    boolean seesNoTable() {
        return visible.relations().isEmpty() && (parent == null || parent.seesNoTable());
    }

    boolean sees(String table) {
        return visible.relation(table) != null || (parent != null && parent.sees(table));
    }

    /** The system column of that name, if one of the items is a stored table. */
    private static @Nullable Field systemColumn(List<Entry> relations, String name) {
        SystemColumn column = SystemColumn.named(name);
        if (column == null) return null;
        return only(relations.stream()
                .map(Entry::storedTable)
                .flatMap(Optional::stream)
                .map(table -> new Field(name, table.systemColumn(column)))
                .toList());
    }

    /** The columns that {@code *} or {@code table.*} stands for. */
    List<Field> expand(@Nullable String table) {
        if (table == null) {
            if (visible.relations().isEmpty())
                throw new SengiException(SqlState.SYNTAX_ERROR, "SELECT * needs a table");
            visible.fields().forEach(field -> use(field, this));
            return visible.fields();
        }
        for (Scope level = this; level != null; level = level.parent) {
            Entry relation = level.visible.relation(table);
            if (relation == null) continue;
            for (Field field : relation.fields) use(field, level);
            return relation.fields;
        }
        throw noTable(table);
    }

    /** What {@code count(table.*)} counts: null just where the table's whole row is. */
    Term presence(String table) {
        for (Scope level = this; level != null; level = level.parent) {
            Entry relation = level.visible.relation(table);
            if (relation == null) continue;
            int slot = relation.firstSlot;
            return use(
                    new Field(table, Term.inSlot(Term.Kind.LEAF, table + ".*", List.of(), Leaves.presence(slot), slot)),
                    level);
        }
        throw noTable(table);
    }

    /** An item's row as one value. That of a function with one column is that column. */
    Term wholeRow(String table) {
        List<Field> fields = expand(table);
        boolean scalar = fields.size() == 1
                && fields.get(0).value().name() instanceof Source.ColumnId column
                && column.source().relation instanceof SourceRelation.FunctionRows rows
                && !JsonRecords.takesColumns(
                        rows.calls().entries.get(0).term().name().toString())
                && column.source().alias.equals(table);
        return scalar ? fields.get(0).value() : RecordTerms.wholeRow(fields, presence(table));
    }

    private Term use(Field field, Scope owner) {
        if (owner.outOfReach.intersects(field.value().slots())) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "column \"" + field.name() + "\" cannot be read from the other side of a right or full join");
        }
        dependOn(List.of(field.value()), owner);
        return Source.want(field.value());
    }

    /** Notes values that this level, and those around it up to the owner, take from outside. */
    void dependOn(Collection<Term> values, Scope owner) {
        for (Scope level = this; level != null && !level.equals(owner); level = level.parent)
            level.outerColumns.addAll(values);
    }

    /** How many outer columns this level has used so far, and each around it. */
    List<Integer> countsOfOuterColumns() {
        List<Integer> counts = new ArrayList<>();
        for (Scope level = this; level != null; level = level.parent) counts.add(level.outerColumns.size());
        return counts;
    }

    /** The levels up to the owner have used just this value of it since they were counted, and not its operands. */
    void replaceOuterColumns(List<Integer> counts, Term value, Scope owner) {
        int depth = 0;
        for (Scope level = this; level != null && !level.equals(owner); level = level.parent) {
            level.outerColumns.stream().skip(counts.get(depth++)).toList().forEach(level.outerColumns::remove);
            level.outerColumns.add(value);
        }
    }

    /** This level if the terms read no table at all. */
    Scope innermostReadBy(List<Term> terms) {
        for (Scope level = this; level != null; level = level.parent) {
            if (terms.stream().anyMatch(level::isReadBy)) return level;
        }
        return this;
    }

    @Nullable
    CommonTable commonTable(String name) {
        CommonTable found = null;
        for (Scope level = this; level != null && found == null; level = level.parent)
            found = level.commonTables.get(name);
        return found;
    }

    /** Whether the term reads a table of this level. */
    boolean isReadBy(Term term) {
        return visible.relations().stream().anyMatch(relation -> term.slots().intersects(relation.slots));
    }

    private static SengiException noColumn(String name) {
        return new SengiException(SqlState.UNDEFINED_COLUMN, "column " + name + " does not exist");
    }

    private static SengiException noTable(String name) {
        return new SengiException(
                SqlState.UNDEFINED_TABLE, "missing FROM-clause entry for table \"" + SchemaNames.display(name) + "\"");
    }
}
