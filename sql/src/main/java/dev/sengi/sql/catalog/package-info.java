/**
 * The system catalog: read-only tables that are computed from the engine's catalog. Each is one
 * {@link dev.sengi.sql.catalog.SystemTable}, listed in {@link dev.sengi.sql.catalog.SystemCatalog}.
 */
@NullMarked
package dev.sengi.sql.catalog;

import org.jspecify.annotations.NullMarked;
