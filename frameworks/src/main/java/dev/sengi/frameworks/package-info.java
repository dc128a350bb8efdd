/**
 * The service classes by which frameworks know Sengi, and choose their PostgreSQL behaviour for it. Each is loaded only by
 * its own framework, and answers only for Sengi's URLs and connections. None is for programs to call.
 */
@NullMarked
package dev.sengi.frameworks;

import org.jspecify.annotations.NullMarked;
