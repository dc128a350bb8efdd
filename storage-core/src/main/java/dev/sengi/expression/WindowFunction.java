package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The functions that need an {@code over} clause. The executor computes them. */
public enum WindowFunction {
    ROW_NUMBER(0, 0),
    RANK(0, 0),
    DENSE_RANK(0, 0),
    PERCENT_RANK(0, 0),
    CUME_DIST(0, 0),
    NTILE(1, 1),
    LAG(1, 3),
    LEAD(1, 3),
    FIRST_VALUE(1, 1),
    LAST_VALUE(1, 1),
    NTH_VALUE(2, 2);

    private static final Map<String, WindowFunction> BY_NAME =
            Arrays.stream(values()).collect(Collectors.toMap(WindowFunction::sqlName, function -> function));

    private final int fewestArguments;
    private final int mostArguments;

    WindowFunction(int fewestArguments, int mostArguments) {
        this.fewestArguments = fewestArguments;
        this.mostArguments = mostArguments;
    }

    public static @Nullable WindowFunction named(String name) {
        return BY_NAME.get(name);
    }

    private String sqlName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The arguments converted to the types that it takes; 42883 if it takes no such. */
    public List<Scalar> arguments(List<Scalar> given) {
        if (given.size() < fewestArguments || given.size() > mostArguments)
            throw CallErrors.undefined(sqlName(), given);
        List<Scalar> converted = new ArrayList<>(given);
        try {
            int count = this == NTILE ? 0 : 1;
            if (count < given.size())
                converted.set(count, Scalars.coerce(given.get(count), DataType.INTEGER, sqlName()));
            if (given.size() == 3) {
                DataType type = Scalars.commonType(List.of(given.get(0), given.get(2)), sqlName());
                converted.set(0, Scalars.coerce(given.get(0), type, sqlName()));
                converted.set(2, Scalars.coerce(given.get(2), type, sqlName()));
            }
        } catch (SengiException e) {
            throw e.sqlState().equals(SqlState.DATATYPE_MISMATCH) ? CallErrors.undefined(sqlName(), given) : e;
        }
        return converted.stream().map(Scalars::typed).toList();
    }

    /** The type of the result, for {@link #arguments converted} arguments. */
    public DataType type(List<Scalar> arguments) {
        return switch (this) {
            case ROW_NUMBER, RANK, DENSE_RANK -> DataType.BIGINT;
            case PERCENT_RANK, CUME_DIST -> DataType.DOUBLE;
            case NTILE -> DataType.INTEGER;
            case LAG, LEAD, FIRST_VALUE, LAST_VALUE, NTH_VALUE ->
                Scalars.commonType(List.of(arguments.get(0), Scalars.literal(null, null)), sqlName());
        };
    }
}
