package dev.sengi.sql.routine;

import dev.sengi.schema.DataType;

/**
 * A parameter or a variable. One of type {@code record} takes the fields of whatever it is given.
 *
 * @param slot its place in a call's {@link Locals}
 */
record Variable(int slot, String name, TypeSource type, boolean constant, boolean notNull) {
    /** Where its type comes from. */
    sealed interface TypeSource {}

    /** From the call. */
    record Passed() implements TypeSource {}

    record Known(DataType type) implements TypeSource {}

    /** From the catalog, by a text that {@link RoutineType#read} takes. */
    record Written(String text) implements TypeSource {}

    /** From an earlier variable or a field of one. If that variable has no fields, its name meant a table. */
    record Like(VariableScope.Reference other, Written otherwise) implements TypeSource {}
}
