/**
 * A session's settings. {@link dev.sengi.sql.settings.KnownSettings} declares each in one entry.
 */
@NullMarked
package dev.sengi.sql.settings;

import org.jspecify.annotations.NullMarked;
