package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.expression.PseudoType.ANY_NON_ARRAY;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.TypeCategory;
import org.jspecify.annotations.Nullable;

/**
 * The types that a signature's polymorphic parameters stand for in one call.
 *
 * @param element what {@code anyelement} and its kin stand for; null if no argument tells
 * @param compatible the common type of the compatible arguments; text if no argument tells
 */
record PolymorphicBinding(@Nullable SqlType<?> element, SqlType<?> compatible) {
    /** Null if the arguments contradict each other or their parameters. */
    static @Nullable PolymorphicBinding of(Signature signature, @Nullable DeclaredType[] arguments) {
        SqlType<?> element = null;
        SqlType<?> compatible = null;
        for (int i = 0; i < arguments.length; i++) {
            if (!(signature.parameterAt(i) instanceof PseudoType parameter)
                    || parameter == ANY
                    || !(arguments[i] instanceof SqlType<?> argument)) continue;
            SqlType<?> told = parameter.isArray() ? argument.elementType() : argument;
            if (told == null || (parameter == ANY_NON_ARRAY && told.elementType() != null)) return null;
            if (parameter == PseudoType.ANY_ENUM && told.category() != TypeCategory.ENUM) return null;
            if (parameter.isCompatible()) {
                compatible = compatible == null ? told : Coercions.wider(compatible, told);
                if (compatible == null) return null;
            } else {
                if (element != null && !element.equals(told)) return null;
                element = told;
            }
        }
        return new PolymorphicBinding(element, compatible == null ? TEXT : compatible);
    }

    /** The type that a parameter or the result has in this call. */
    SqlType<?> typeOf(DeclaredType declared) {
        if (!(declared instanceof PseudoType pseudo)) return (SqlType<?>) declared;
        SqlType<?> type = pseudo.isCompatible() ? compatible : element;
        if (type == null)
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "could not determine polymorphic type because input has type unknown; cast an argument");
        return pseudo.isArray() ? type.arrayType() : type;
    }
}
