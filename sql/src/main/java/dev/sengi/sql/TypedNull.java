package dev.sengi.sql;

import dev.sengi.schema.DataType;

/** A parameter that is null and has a type. Where the statement cannot take that type, it counts as a plain null. */
public record TypedNull(DataType type) {}
