package dev.sengi.sql.bind;

/** One key of an order. */
public record SortKey(Term value, boolean descending, boolean nullsFirst) {
    @Override
    public String toString() {
        return value
                + (descending ? " desc" : "")
                + (nullsFirst == descending ? "" : nullsFirst ? " nulls first" : " nulls last");
    }
}
