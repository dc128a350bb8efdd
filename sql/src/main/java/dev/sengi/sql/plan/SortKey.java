package dev.sengi.sql.plan;

/** One key of an order. */
record SortKey(Term value, boolean descending, boolean nullsFirst) {
    @Override
    public String toString() {
        return value
                + (descending ? " desc" : "")
                + (nullsFirst == descending ? "" : nullsFirst ? " nulls first" : " nulls last");
    }
}
