package dev.sengi.tools.transfer;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.TypeNames;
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
                    + " text, varchar(n), bytea, uuid, date, time, timestamp, timestamptz, interval, json, jsonb,"
                    + " char(n), citext, inet, cidr");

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

    /** The name of the type given for each column, by the column's name as the user wrote it. */
    Map<String, String> typesByColumn() {
        Map<String, String> byColumn = new LinkedHashMap<>();
        for (String option : types) {
            int equals = option.lastIndexOf('=');
            if (equals <= 0) {
                throw new UsageException("--type takes COLUMN=TYPE, such as price=numeric, not \"" + option + "\".");
            }
            byColumn.put(option.substring(0, equals).strip(), option.substring(equals + 1));
        }
        return byColumn;
    }

    /** SQL's parser knows the types, with their aliases and limits.  */
    static DataType type(String name, TypeNames enums) {
        try {
            return Parser.parseType(name, enums);
        } catch (SengiException notAType) {
            throw UsageException.noSuch("type", name, TYPES);
        }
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
