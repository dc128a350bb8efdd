package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.util.List;

/** The names and types of a record's fields. As the detail of a type, it says that all its values have these. */
public record RecordFields(List<String> names, List<DataType> types) implements DataType.Detail {

    public SqlType<Object> typeAt(int field) {
        return SqlTypes.of(types.get(field)).erased();
    }

    @Override
    public String toSql() {
        return "record";
    }
}
