package dev.sengi.bench.store;

/** One row of the table that every contender keeps. */
public record Account(long id, String email, long balance, String note) {}
