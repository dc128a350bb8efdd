/** The report: one HTML page that maps a database's pages, and needs no server. */
@NullMarked
package dev.sengi.tools.report;

import org.jspecify.annotations.NullMarked;
