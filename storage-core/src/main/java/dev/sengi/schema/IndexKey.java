package dev.sengi.schema;

/** One part of an index's key, with its order. Immutable. */
public record IndexKey(Expression expression, boolean descending, boolean nullsFirst) {
    /** A column in ascending order, nulls last. */
    public static IndexKey of(String column) {
        return of(Expression.column(column));
    }

    /** An immutable expression in ascending order, nulls last. */
    public static IndexKey of(Expression expression) {
        return new IndexKey(expression, false, false);
    }

    /** This key in descending order, nulls first. */
    public IndexKey desc() {
        return new IndexKey(expression, true, true);
    }

    /** This key with nulls before or after all values. */
    public IndexKey withNullsFirst(boolean first) {
        return new IndexKey(expression, descending, first);
    }
}
