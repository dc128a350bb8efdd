package dev.sengi.sql;

import dev.sengi.schema.DataType;
import java.util.List;

/** A parameter that is an array of a known type, which its elements alone might not tell. */
public record TypedArray(DataType type, List<?> elements) {}
