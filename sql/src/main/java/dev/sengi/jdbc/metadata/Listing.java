package dev.sengi.jdbc.metadata;

import static java.util.Objects.requireNonNull;

import dev.sengi.jdbc.result.ResultRows;
import dev.sengi.jdbc.result.SengiResultSet;
import dev.sengi.schema.DataType;
import dev.sengi.sql.ResultColumn;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.sql.ResultSet;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one of the result sets that {@link DatabaseMetaData} returns. */
final class Listing {
    private final List<ResultColumn> columns = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    /** The heading has names between spaces. A column is text unless its name ends in :int or :bool. */
    Listing(String heading) {
        for (String word : heading.strip().split("\\s+", -1)) {
            String[] nameAndType = word.split(":", 2);
            DataType type = nameAndType.length == 1
                    ? DataType.TEXT
                    : nameAndType[1].equals("int") ? DataType.INTEGER : DataType.BOOLEAN;
            columns.add(new ResultColumn(nameAndType[0], type, null, null));
        }
    }

    /** Columns past the last value are null. */
    Listing add(@Nullable Object... values) {
        rows.add(Arrays.copyOf(values, columns.size()));
        return this;
    }

    /** Sorts by columns that hold no null. Rows that tie stay in the order in which they were added. */
    Listing sortedBy(String... names) {
        List<String> labels = columns.stream().map(ResultColumn::name).toList();
        for (int i = names.length - 1; i >= 0; i--) {
            int at = labels.indexOf(names[i]);
            SqlType<Object> type = SqlTypes.of(columns.get(at).type()).erased();
            rows.sort((a, b) -> type.compare(requireNonNull(a[at]), requireNonNull(b[at])));
        }
        return this;
    }

    ResultSet toResultSet() {
        return new SengiResultSet(null, columns, ResultRows.of(rows), ZoneOffset.UTC);
    }
}
