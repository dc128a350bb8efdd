package dev.sengi.declaration;

import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.WholeNumberType;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Holds declared columns against a table's. */
final class ColumnComparison {

    private final TableView table;
    private final Map<String, Declaration.Mapping> mappings;
    private final Differences found;
    private final Set<String> retired = new HashSet<>();

    ColumnComparison(TableView table, Map<String, Declaration.Mapping> mappings, Differences found) {
        this.table = table;
        this.mappings = mappings;
        this.found = found;
    }

    /** The table's name for a declared column, which may be that of its component. */
    String storedName(String column) {
        Declaration.Mapping mapping = mappings.get(column);
        return mapping != null && table.columnIndex(column) < 0 && table.columnIndex(mapping.component()) >= 0
                ? mapping.component()
                : column;
    }

    /** Whether a declared column is taken to have been dropped or renamed on purpose, along with its rules. */
    boolean isRetired(String column) {
        return retired.contains(column);
    }

    /** Revised means that the table has met an earlier declaration of the same columns. */
    void compare(List<Column> declared, boolean revised) {
        Set<String> names =
                declared.stream().map(column -> storedName(column.name())).collect(Collectors.toSet());
        boolean mayRetire = found.isUndeclared() && mappings.isEmpty();
        int place = 0;
        for (Column column : declared) {
            int position = table.columnIndex(storedName(column.name()));
            if (position < 0 && mayRetire && table.droppedColumns().contains(column.name())) {
                retired.add(column.name());
                continue;
            }
            if (position >= 0) compare(column, table.columns().get(position), revised);
            else
                missing(column, place < table.columns().size() ? table.columns().get(place) : null, names, mayRetire);
            place++;
        }
    }

    /** If an undeclared column of its type stands in its place, a new and empty one might hide the renamed one's values. */
    private void missing(Column column, @Nullable Column inItsPlace, Set<String> declared, boolean mayRetire) {
        if (inItsPlace == null || declared.contains(inItsPlace.name()) || !fits(column.type(), inItsPlace.type())) {
            found.lacks(
                    "column \"" + column.name() + '"', editor -> editor.addColumn(table.shortName(), column, false));
        } else if (mayRetire) {
            retired.add(column.name());
        } else {
            found.conflict(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"%s\" does not exist, and \"%s\", which stands in its place, may be the same column under another name"
                            .formatted(column.name(), inItsPlace.name()));
        }
    }

    private void compare(Column declared, Column stored, boolean revised) {
        String name = stored.name();
        if (!fits(declared.type(), stored.type())) {
            found.otherForm(
                    SqlState.DATATYPE_MISMATCH,
                    "column \"%s\" is of type %s, not %s".formatted(name, stored.type(), declared.type()));
            return;
        }
        compareIdentity(declared, stored);
        compareDefault(declared, stored);
        // A primitive in one record's view of a table is no reason to refuse the nulls that another writes.
        Declaration.Mapping mapping = mappings.get(declared.name());
        boolean implied = mapping != null && mapping.primitive() && !revised;
        if (!declared.nullable() && stored.nullable() && !implied)
            found.lacks("not null on \"" + name + '"', editor -> editor.setNullable(table.shortName(), name, false));
    }

    /** A record's types name no limits, and each of its integers fits any integer column. */
    private boolean fits(DataType declared, DataType stored) {
        if (declared.precision() != 0) return declared.equals(stored);
        if (declared.isArray() && stored.isArray()) return fits(declared.elementType(), stored.elementType());
        if (!mappings.isEmpty() && declared.equals(DataType.TEXT) && stored.equals(DataType.JSONB)) return true;
        return declared.kind().valueClass() == stored.kind().valueClass()
                || (!mappings.isEmpty()
                        && SqlTypes.of(declared) instanceof WholeNumberType
                        && SqlTypes.of(stored) instanceof WholeNumberType);
    }

    private void compareIdentity(Column declared, Column stored) {
        Column.Identity wanted = declared.identity();
        if (wanted == Column.Identity.NONE) return;
        if (stored.identity() == Column.Identity.NONE) {
            String what = "column \"" + stored.name() + "\" is no identity";
            // A serial is a default, which can be dropped.
            if (wanted == Column.Identity.SERIAL) found.otherForm(SqlState.INVALID_TABLE_DEFINITION, what);
            else found.conflict(SqlState.INVALID_TABLE_DEFINITION, what);
        } else if ((wanted == Column.Identity.ALWAYS) != (stored.identity() == Column.Identity.ALWAYS)
                || declared.identityStart() > stored.identityStart()) {
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "the identity \"%s\" is generated %s from %d, not %s from %d"
                            .formatted(
                                    stored.name(),
                                    stored.identity(),
                                    stored.identityStart(),
                                    wanted,
                                    declared.identityStart()));
        }
    }

    private void compareDefault(Column declared, Column stored) {
        Expression wanted = declared.defaultValue();
        Expression present = stored.defaultValue();
        if (wanted == null || wanted.equals(present)) return;
        if (declared.generation() != null || stored.generation() != null) {
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION, "column \"" + stored.name() + "\" is not generated as declared");
        } else if (stored.identity() != Column.Identity.NONE) {
            found.otherForm(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "column \"" + stored.name() + "\" is an identity, and has no default");
        } else if (present == null || !found.isUndeclared()) {
            found.lacks(
                    "default of \"" + stored.name() + '"',
                    editor -> editor.setDefault(table.shortName(), stored.name(), wanted));
        }
    }
}
