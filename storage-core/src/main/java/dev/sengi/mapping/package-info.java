/**
 * Between the Java API's rows and the engine's: records and generic rows become arrays of values, and handles find
 * their table and index again after a schema change.
 */
@NullMarked
package dev.sengi.mapping;

import org.jspecify.annotations.NullMarked;
