package dev.sengi.type;

/** What a function's signature can name: a {@link SqlType}, or a pseudo-type that stands for several. */
public interface DeclaredType {
    /** The name that messages show, such as {@code double precision}. */
    String sqlName();

    TypeCategory category();

    /** Whether overloads that take this type win over the others of its category. */
    default boolean isPreferred() {
        return false;
    }
}
