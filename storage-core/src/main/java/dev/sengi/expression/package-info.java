/**
 * Compiles and evaluates expressions. {@link dev.sengi.expression.Functions} is the table of functions and operators,
 * {@link dev.sengi.expression.Scalars} builds compiled expressions from any leaves, and
 * {@link dev.sengi.expression.Expressions} does so for stored trees. Stored trees hold the names of calls, so those are
 * part of the file format.
 *
 * <p>What depends on a time zone takes it from the {@link dev.sengi.expression.Context}, and is not immutable, so no
 * index holds it. A quoted string is the exception: it is read once, in the zone that it was written in. In a stored
 * tree that is always UTC, and {@link dev.sengi.expression.Expressions#withOffsets} prepares a tree that was written
 * elsewhere.
 *
 * <p>A number as SQL writes it is a literal of the type that {@link dev.sengi.expression.Scalars#typeOfNumber} gives. A
 * typed literal such as {@code date '2024-01-01'} is a cast of an untyped one.
 */
@NullMarked
package dev.sengi.expression;

import org.jspecify.annotations.NullMarked;
