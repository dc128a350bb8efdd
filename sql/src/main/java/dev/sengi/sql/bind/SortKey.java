package dev.sengi.sql.bind;

/** One key of an order. */
public record SortKey(Term value, boolean descending, boolean nullsFirst) {
    /** As it is written after the key. */
    String direction() {
        return (descending ? " desc" : "")
                + (nullsFirst == descending ? "" : nullsFirst ? " nulls first" : " nulls last");
    }

    @Override
    public String toString() {
        return value + direction();
    }
}
