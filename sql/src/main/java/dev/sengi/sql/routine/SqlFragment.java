package dev.sengi.sql.routine;

import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.sql.syntax.TypeNames;
import org.jspecify.annotations.Nullable;

/**
 * A statement within a program, or an expression as the {@code select} of it.
 *
 * @param index its number in the program
 * @param replacesPart whether it is instead {@code container[...] = value}
 */
record SqlFragment(int index, String text, @Nullable VariableScope scope, boolean replacesPart) {
    Statement parse(TypeNames types) {
        return replacesPart ? Select.of(Fragments.partAssignment(text, types)) : Fragments.statement(text, types);
    }
}
