package dev.sengi.tools.transfer;

import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.tools.cli.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a file's columns become a table's. */
final class TableOptions {
    private static final List<String> TYPES =
            split("boolean, smallint, integer, bigint, real, double precision, numeric,"
                    + " text, varchar(n), bytea, uuid, date, timestamp, timestamptz");

    enum OnDuplicate {
        FAIL,
        SKIP,
        UPDATE
    }

    @Option(
            names = "--unique",
            paramLabel = "COLUMNS",
            description = "A unique key, with commas between its columns; added if the table lacks it. Repeatable.")
    List<String> unique = new ArrayList<>();

    @Option(
            names = "--on-duplicate",
            paramLabel = "fail|skip|update",
            description = "What to do with a record whose key is taken. Default: fail.")
    OnDuplicate onDuplicate = OnDuplicate.FAIL;

    @Option(
            names = "--type",
            paramLabel = "COLUMN=TYPE",
            description = "The SQL type of a new table's column, instead of text. Repeatable.")
    List<String> types = new ArrayList<>();

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            description = "Names for the file's columns, with commas between them, in place of the header's.")
    @Nullable
    String columns;

    @Option(names = "--ignore", paramLabel = "COLUMN", description = "Leave out a column of the file. Repeatable.")
    List<String> ignored = new ArrayList<>();

    @Option(names = "--keep-blank-rows", description = "Store a row of nulls for each blank row.")
    boolean keepBlankRows;

    /** The type given for each column, by the name that the user wrote. */
    Map<String, DataType> typesByColumn() {
        Map<String, DataType> byColumn = new LinkedHashMap<>();
        for (String option : types) {
            int equals = option.lastIndexOf('=');
            if (equals <= 0) {
                throw new UsageException("--type takes COLUMN=TYPE, such as price=numeric, not \"" + option + "\".");
            }
            byColumn.put(option.substring(0, equals).strip(), type(option.substring(equals + 1)));
        }
        return byColumn;
    }

    /** SQL's parser knows the types, with their aliases and limits. Nothing is run. */
    private static DataType type(String name) {
        List<Statement> parsed = Parser.parse("select null::" + name).statements();
        if (parsed.size() == 1
                && parsed.get(0) instanceof Select query
                && query.outputs().size() == 1
                && query.outputs().get(0).alias() == null
                && query.outputs().get(0).value() instanceof Expr.Cast cast) {
            return cast.type();
        }
        throw UsageException.noSuch("type", name, TYPES);
    }

    /** Every column name that the options mention. */
    List<String> mentionedColumns() {
        List<String> names = new ArrayList<>(ignored);
        names.addAll(typesByColumn().keySet());
        unique.forEach(key -> names.addAll(split(key)));
        return names;
    }

    static List<String> split(String names) {
        return Arrays.stream(names.split(",", -1)).map(String::strip).toList();
    }
}
