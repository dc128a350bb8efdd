package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.routine.VariableScope.Reference;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of one call's variables, and the types that they have by now. */
final class Locals {
    final @Nullable Object[] values;

    /** The declared ones, until a {@code record} takes some fields. */
    DataType[] types;

    private final DataType[] declared;
    private final ValueCasts casts;

    Locals(@Nullable Object[] values, DataType[] declared, ValueCasts casts) {
        this.values = values;
        this.declared = declared;
        this.types = declared;
        this.casts = casts;
    }

    /** Takes the value as it is, with its type. */
    @SuppressWarnings("ReferenceEquality") // The declared types are shared by all calls.
    void put(int slot, @Nullable Object value, DataType type) {
        values[slot] = value;
        if (types[slot].equals(type)) return;
        if (types == declared) types = declared.clone();
        types[slot] = type;
    }

    void clear(Variable variable) {
        put(variable.slot(), null, declared[variable.slot()]);
    }

    void assign(Reference target, @Nullable Object value, DataType type) {
        Variable variable = target.variable();
        int slot = variable.slot();
        if (target.field() != null) {
            assignField(variable, target.field(), value, type);
        } else if (value == null && variable.notNull()) {
            throw new SengiException(
                    SqlState.NULL_VALUE_NOT_ALLOWED,
                    "null value cannot be assigned to variable \"" + variable.name() + "\" declared NOT NULL");
        } else if (!declared[slot].equals(DataType.RECORD)) {
            values[slot] = casts.convert(value, type, declared[slot]);
        } else if (casts.convert(value, type, DataType.RECORD) instanceof RecordValue record) {
            put(slot, record, SqlTypes.RECORD.withFields(record.fields()));
        } else {
            put(slot, null, RoutineType.isRecord(type) ? type : DataType.RECORD);
        }
    }

    private void assignField(Variable variable, String field, @Nullable Object value, DataType type) {
        RecordFields fields = fieldsOf(variable);
        int index = indexOf(variable, fields, field);
        RecordValue record = values[variable.slot()] instanceof RecordValue held
                ? held
                : RecordValue.ofColumns(fields, new Object[fields.names().size()]);
        values[variable.slot()] =
                record.with(index, casts.convert(value, type, fields.types().get(index)));
    }

    /** One record takes the whole row, and other targets take a column each. */
    void assignRow(List<Reference> targets, RecordFields fields, @Nullable Object[] row) {
        Reference first = targets.get(0);
        if (targets.size() == 1
                && first.field() == null
                && RoutineType.isRecord(declared[first.variable().slot()])) {
            assign(first, new RecordValue(fields, Arrays.<@Nullable Object>asList(row)), DataType.RECORD);
            return;
        }
        for (int i = 0; i < targets.size(); i++)
            assign(
                    targets.get(i),
                    i < row.length ? row[i] : null,
                    i < row.length ? fields.types().get(i) : DataType.TEXT);
    }

    RecordFields fieldsOf(Variable variable) {
        DataType type = types[variable.slot()];
        if (type.detail() instanceof RecordFields fields) return fields;
        if (!RoutineType.isRecord(type))
            throw new SengiException(SqlState.SYNTAX_ERROR, "variable \"" + variable.name() + "\" has no fields");
        throw new SengiException(
                SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "record \"" + variable.name() + "\" is not assigned yet");
    }

    static int indexOf(Variable variable, RecordFields fields, String field) {
        int index = fields.names().indexOf(field);
        if (index < 0)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN, "record \"" + variable.name() + "\" has no field \"" + field + "\"");
        return index;
    }
}
