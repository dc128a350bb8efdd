package dev.sengi.sql.bind;

/** An {@code explain}, which with {@code analyze} runs the statement too. */
public record BoundExplain(boolean analyze, BoundStatement statement) implements BoundStatement {}
