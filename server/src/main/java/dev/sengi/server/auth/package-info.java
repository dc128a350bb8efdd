/**
 * Passwords and certificates.
 */
@NullMarked
package dev.sengi.server.auth;

import org.jspecify.annotations.NullMarked;
