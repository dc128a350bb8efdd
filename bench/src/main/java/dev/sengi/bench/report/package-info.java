/** What a run found, and its forms: tables, CSV files and charts. */
@NullMarked
package dev.sengi.bench.report;

import org.jspecify.annotations.NullMarked;
