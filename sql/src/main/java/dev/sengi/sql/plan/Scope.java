package dev.sengi.sql.plan;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that one level of a query can see, and which of the outer levels' columns it has used. */
final class Scope {
    /**
     * What some items of {@code from} bring into view.
     *
     * @param fields the columns that need no table's name, in the order of {@code *}
     */
    record Visible(List<Source> sources, List<Field> fields) {
        static final Visible NOTHING = new Visible(List.of(), List.of());

        static Visible of(Source source) {
            return new Visible(List.of(source), source.fields);
        }

        Visible and(Visible other) {
            for (Source source : other.sources) {
                if (source(source.alias) != null) {
                    throw new SengiException(
                            SqlState.DUPLICATE_ALIAS,
                            "table name \"" + source.alias + "\" is given more than once; use an alias");
                }
            }
            return new Visible(
                    Stream.concat(sources.stream(), other.sources.stream()).toList(),
                    Stream.concat(fields.stream(), other.fields.stream()).toList());
        }

        @Nullable
        Source source(String alias) {
            return sources.stream()
                    .filter(source -> source.alias.equals(alias))
                    .findFirst()
                    .orElse(null);
        }
    }

    final Set<Term> outerColumns = new LinkedHashSet<>();
    Visible visible = Visible.NOTHING;
    private final @Nullable Scope parent;

    Scope(@Nullable Scope parent) {
        this.parent = parent;
    }

    /** The one field of that name, or null. */
    static @Nullable Field find(List<Field> fields, String name) {
        Field found = null;
        for (Field field : fields) {
            if (!field.name().equals(name)) continue;
            if (found != null)
                throw new SengiException(SqlState.AMBIGUOUS_COLUMN, "column reference \"" + name + "\" is ambiguous");
            found = field;
        }
        return found;
    }

    Term column(@Nullable String table, String name) {
        for (Scope level = this; level != null; level = level.parent) {
            Source source = table == null ? null : level.visible.source(table);
            if (table != null && source == null) continue;
            Field field = find(source == null ? level.visible.fields() : source.fields, name);
            if (field != null) return use(field, level);
            if (source != null) throw noColumn(table + "." + name);
        }
        if (table != null) throw noTable(table);
        if (visible.source(name) != null) throw wholeRow();
        throw noColumn('"' + name + '"');
    }

    /** The columns that {@code *} or {@code table.*} stands for. */
    List<Field> expand(@Nullable String table) {
        if (table == null) {
            if (visible.sources().isEmpty()) throw new SengiException(SqlState.SYNTAX_ERROR, "SELECT * needs a table");
            visible.fields().forEach(field -> use(field, this));
            return visible.fields();
        }
        for (Scope level = this; level != null; level = level.parent) {
            Source source = level.visible.source(table);
            if (source == null) continue;
            for (Field field : source.fields) use(field, level);
            return source.fields;
        }
        throw noTable(table);
    }

    private Term use(Field field, Scope owner) {
        for (Scope level = this; level != null && !level.equals(owner); level = level.parent) {
            level.outerColumns.add(field.value());
        }
        return Source.want(field.value());
    }

    /** Whether the term reads a table of this level. */
    boolean isReadBy(Term term) {
        return visible.sources().stream().anyMatch(source -> term.slots().get(source.slot));
    }

    static SengiException wholeRow() {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "a whole row as one value is not supported");
    }

    private static SengiException noColumn(String name) {
        return new SengiException(SqlState.UNDEFINED_COLUMN, "column " + name + " does not exist");
    }

    private static SengiException noTable(String name) {
        return new SengiException(SqlState.UNDEFINED_TABLE, "missing FROM-clause entry for table \"" + name + "\"");
    }
}
