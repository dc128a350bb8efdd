/**
 * Stored functions, procedures and triggers. A body in PL/pgSQL or in SQL is parsed once into a {@code Program}, which
 * all sessions share. Its statements and expressions stay text there: each session has the ordinary binder and planner
 * compile them when they first run, and again when the schema has changed. Start at {@link
 * dev.sengi.sql.routine.RoutineSession}.
 */
@NullMarked
package dev.sengi.sql.routine;

import org.jspecify.annotations.NullMarked;
