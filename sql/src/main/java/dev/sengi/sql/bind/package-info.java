/**
 * From syntax to a {@link dev.sengi.sql.bind.BoundStatement}: names are resolved, expressions become typed
 * {@link dev.sengi.sql.bind.Term}s, and each table is locked as it is met. Start at
 * {@link dev.sengi.sql.bind.StatementBinder}.
 *
 * <p>Binding chooses no index and makes no executor node. It gives each source of rows a slot of the frame, so that
 * an expression is compiled once, here. A subquery in an expression stays a {@link dev.sengi.sql.bind.SubLink} for the
 * planner to fill in.
 *
 * <p>A new kind of query is a {@link dev.sengi.sql.bind.BoundQuery}, and a new kind of {@code from} item is a
 * {@link dev.sengi.sql.bind.SourceRelation}.
 */
@NullMarked
package dev.sengi.sql.bind;

import org.jspecify.annotations.NullMarked;
