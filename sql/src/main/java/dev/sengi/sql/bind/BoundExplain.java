package dev.sengi.sql.bind;

/** An {@code explain}. */
public record BoundExplain(BoundStatement statement) implements BoundStatement {}
