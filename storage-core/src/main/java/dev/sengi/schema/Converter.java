package dev.sengi.schema;

/**
 * Turns a program's own type into one that a column holds, and back. Name it in {@link StoredWith}. It needs a constructor without
 * parameters, is shared by all threads, and is never given null.
 *
 * @param <T> the program's type
 * @param <S> any type that a record's component can have, but a record of several components
 */
public interface Converter<T, S> {
    /** What is stored for the value. */
    S toColumn(T value);

    /** The value that was stored. */
    T fromColumn(S stored);
}
