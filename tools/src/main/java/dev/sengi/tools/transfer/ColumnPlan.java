package dev.sengi.tools.transfer;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.TypeNames;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.csv.CsvRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which cell of a record goes to which column. Making one checks the header and the options, and changes nothing. */
final class ColumnPlan {
    /** The target of a cell that is left out. */
    static final int IGNORED = -1;

    private final List<String> headings;
    private final int[] targets;
    private final List<Column> columns;
    private final List<List<String>> uniqueKeys = new ArrayList<>();

    /** A plan for the table, or if that is null for a new one. */
    ColumnPlan(@Nullable CsvRow header, @Nullable TableView table, TableOptions options, TypeNames enums) {
        headings = headings(header, table, options);
        targets = new int[headings.size()];
        for (String name : options.ignored) targets[cellNamed(name)] = IGNORED;
        columns = table == null ? newColumns() : matchColumns(table);
        options.typesByColumn()
                .forEach((name, type) -> setType(columnNamed(name), TableOptions.type(type, enums), table != null));
        for (String key : options.unique) {
            List<String> names = TableOptions.split(key).stream()
                    .map(name -> columns.get(columnNamed(name)).name())
                    .distinct()
                    .toList();
            if (!uniqueKeys.contains(names)) uniqueKeys.add(names);
        }
        if (table == null && uniqueKeys.isEmpty() && options.onDuplicate != TableOptions.OnDuplicate.FAIL) {
            throw Duplicates.needsKey();
        }
    }

    /** The table's columns, which may be more than the file's. */
    List<Column> columns() {
        return columns;
    }

    /** For each cell, the position of its column or {@link #IGNORED}. */
    int[] targets() {
        return targets.clone();
    }

    /** The columns of each {@code --unique}. */
    List<List<String>> uniqueKeys() {
        return uniqueKeys;
    }

    /** Whether some cell of the header is a name that the plan uses. */
    boolean sharesANameWith(CsvRow header) {
        return header.texts().stream().anyMatch(text -> HeadingNames.find(headings, text) >= 0);
    }

    /** The table's columns that the file lacks. */
    List<String> missingColumns() {
        List<String> missing = new ArrayList<>(Databases.columnNames(columns));
        Arrays.stream(targets)
                .filter(target -> target != IGNORED)
                .forEach(target -> missing.remove(columns.get(target).name()));
        return missing;
    }

    private static List<String> headings(@Nullable CsvRow header, @Nullable TableView table, TableOptions options) {
        if (options.columns != null) {
            List<String> names = TableOptions.split(options.columns);
            if (names.contains("")) throw new UsageException("--columns has an empty name.");
            if (header != null && (names.size() < header.filledWidth() || names.size() > header.width())) {
                throw new UsageException("--columns gives %s, but the header has %d."
                        .formatted(Text.count(names.size(), "name"), header.filledWidth()));
            }
            return names;
        }
        if (header == null) {
            if (table == null) throw new UsageException("A new table needs names for its columns. Give --columns.");
            return Databases.columnNames(table.columns());
        }
        List<String> names = header.texts();
        // Data frames write their row numbers in a first column without a name.
        int unnamed = names.isEmpty() ? 0 : names.subList(1, names.size()).indexOf("") + 1;
        if (unnamed > 0 || names.isEmpty()) {
            throw new FaultException(("Line %d, column %d: the header has no name here. Give --header-line if the names"
                            + " are on another line, or --columns to name them all.")
                    .formatted(header.line(), unnamed + 1));
        }
        return names;
    }

    private List<Column> newColumns() {
        Map<String, Integer> cellsByName = new LinkedHashMap<>();
        for (int cell = 0; cell < targets.length; cell++) {
            if (targets[cell] == IGNORED) continue;
            targets[cell] = cellsByName.size();
            claim(cellsByName, HeadingNames.of(headings.get(cell), cell), cell);
        }
        if (cellsByName.isEmpty()) throw new UsageException("--ignore leaves no column for the new table.");
        return cellsByName.keySet().stream()
                .map(name -> Column.of(name, DataType.TEXT))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private List<Column> matchColumns(TableView table) {
        List<String> names = Databases.columnNames(table.columns());
        Map<String, Integer> cellsByName = new HashMap<>();
        for (int cell = 0; cell < targets.length; cell++) {
            if (targets[cell] == IGNORED) continue;
            String heading = headings.get(cell);
            int column = names.indexOf(heading);
            if (column < 0) column = HeadingNames.find(names, HeadingNames.of(heading, cell));
            if (column < 0) column = HeadingNames.find(names, heading);
            if (column < 0) {
                throw new FaultException(
                        ("The file's column %d, \"%s\", is not in the table %s, which has: %s. Leave it"
                                        + " out with --ignore, or rename it with --columns.")
                                .formatted(
                                        cell + 1,
                                        Text.abbreviate(heading, 80),
                                        table.name(),
                                        UsageException.list(names)));
            }
            targets[cell] = column;
            claim(cellsByName, names.get(column), cell);
        }
        return table.columns();
    }

    private static void claim(Map<String, Integer> cellsByName, String name, int cell) {
        Integer earlier = cellsByName.put(name, cell);
        if (earlier != null) {
            throw new FaultException("The file's columns %d and %d are both named %s. Tell them apart with --columns."
                    .formatted(earlier + 1, cell + 1, name));
        }
    }

    private void setType(int position, DataType type, boolean tableExists) {
        Column column = columns.get(position);
        if (!tableExists) {
            columns.set(position, Column.of(column.name(), type));
        } else if (!column.type().equals(type)) {
            throw new UsageException("The column %s exists already, of type %s, and --type cannot change that."
                    .formatted(column.name(), column.type()));
        }
    }

    private int cellNamed(String name) {
        int cell = HeadingNames.find(headings, name);
        for (int i = 0; cell < 0 && i < headings.size(); i++) {
            if (HeadingNames.of(headings.get(i), i).equals(name)) cell = i;
        }
        if (cell < 0) throw UsageException.noSuch("column", name, headings);
        return cell;
    }

    /** A column may be called by its heading or by its own name. */
    private int columnNamed(String name) {
        int cell = headings.indexOf(name);
        if (cell >= 0 && targets[cell] != IGNORED) return targets[cell];
        List<String> names = Databases.columnNames(columns);
        int column = HeadingNames.find(names, name);
        if (column < 0) throw UsageException.noSuch("column", name, names);
        return column;
    }
}
