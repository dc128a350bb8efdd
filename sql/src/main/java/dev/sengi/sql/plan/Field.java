package dev.sengi.sql.plan;

/** A value under a name: a column that a query can refer to, or one that it gives. */
record Field(String name, Term value) {}
