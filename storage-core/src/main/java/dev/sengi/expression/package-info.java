/**
 * PostgreSQL's values, casts, operators and functions. Text is ordered by code point, NaN is the highest float, -0
 * equals 0, and timestamps count microseconds.
 *
 * <p>What depends on a time zone takes it from the {@link dev.sengi.expression.Context}, and is not immutable, so no index
 * holds it. A quoted string is the exception: it is read once, in the zone that it was written in. In a stored tree
 * that is always UTC, and {@link dev.sengi.expression.Expressions#withOffsets} prepares a tree that was written elsewhere.
 *
 * <p>{@link dev.sengi.type.Values} works on single values, {@link dev.sengi.expression.Scalars} resolves types and builds
 * compiled expressions from any leaves, and {@link dev.sengi.expression.Expressions} does so for stored trees.
 *
 * <h2>The names of calls</h2>
 *
 * {@link dev.sengi.schema.Expression.Call} and {@link dev.sengi.expression.Scalars#call} share these names, all in lower
 * case. Stored trees hold them, so they are part of the file format.
 *
 * <pre>
 * name                                  arguments
 * + -                                   one or two
 * &#42; / % ||                              two
 * = &lt;&gt; &lt; &lt;= &gt; &gt;=                        two; != is taken for &lt;&gt;
 * and, or                               one or more; a chain is one call, however long
 * not                                   one
 * is null, is true, is false            one
 * is not null, is not true, is not false
 * is distinct from, is not distinct from  two
 * between, not between                  value, low, high
 * in, not in                            value, item, item...
 * like, ilike, not like, not ilike      text, pattern [, escape]
 * case                                  condition, result, condition, result... [, else]
 * case of                               value, match, result, match, result... [, else]
 * interval                              its text; the result can be scaled, and added to or taken from a time
 * coalesce, greatest, least             one or more
 * nullif                                two
 * trim, ltrim, rtrim                    text [, characters]; btrim is taken for trim
 * substr                                text, start [, count]; substring is taken for it
 * lower, upper, length, left, replace, repeat, md5, abs, round, random    as in PostgreSQL
 * now, current_timestamp, current_date, gen_random_uuid, uuid_generate_v4   none
 * </pre>
 *
 * <p>A number as SQL writes it is a literal of the type that {@link dev.sengi.expression.Scalars#typeOfNumber} gives. A
 * typed literal such as {@code date '2024-01-01'} is a cast of an untyped one.
 */
@NullMarked
package dev.sengi.expression;

import org.jspecify.annotations.NullMarked;
