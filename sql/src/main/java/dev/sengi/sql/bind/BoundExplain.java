package dev.sengi.sql.bind;

/** An {@code explain}, which with {@code analyze} runs the statement too. */
public record BoundExplain(boolean analyze, boolean costs, BoundStatement statement) implements BoundStatement {}
