/**
 * Tables and indexes compiled from their definitions, with their files, and the schema as one transaction sees it.
 */
@NullMarked
package dev.sengi.table;

import org.jspecify.annotations.NullMarked;
