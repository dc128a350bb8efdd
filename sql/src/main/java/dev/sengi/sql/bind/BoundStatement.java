package dev.sengi.sql.bind;

/** A statement with its names resolved and its expressions typed, before any choice of how to run it. */
public sealed interface BoundStatement permits BoundQuery, BoundWrite, BoundExplain {}
