package dev.sengi.expression;

import dev.sengi.schema.DataType;

/**
 * A leaf that takes its type from where it stands: a quoted string, a null or a parameter. Where nothing decides, it
 * is text, so that is what {@link #type} and {@link #evaluate} must give.
 */
public interface UntypedScalar extends Scalar {
    /** This leaf as the given type, which carries no length or precision. The result must not be untyped. */
    Scalar as(DataType type);

    /** Says that the leaf stands for a value of that type, though it will be taken as text. */
    default void readAs(DataType type) {}
}
