package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.spi.TableView;
import java.util.List;

/** The failures that a wrong call of the API causes. */
public final class Misuse {
    private Misuse() {}

    public static SengiException argument(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }

    public static SengiException state(String message) {
        return new SengiException(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, message);
    }

    public static SengiException type(String message) {
        return new SengiException(SqlState.DATATYPE_MISMATCH, message);
    }

    public static SengiException noColumn(String column, String owner, List<String> columns) {
        return new SengiException(
                SqlState.UNDEFINED_COLUMN,
                "column \"" + column + "\" of " + owner + " does not exist; it has " + columns);
    }

    public static SengiException noColumn(String column, TableView table) {
        return noColumn(
                column,
                "table \"" + table.name() + '"',
                table.columns().stream().map(Column::name).toList());
    }
}
