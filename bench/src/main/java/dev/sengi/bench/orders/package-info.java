/**
 * An application's work: order entry in the shape of TPC-C, through JDBC. {@link dev.sengi.bench.orders.OrderEntry} is
 * the way in. It is no TPC-C result: terminals never pause, and every store runs the same portable statements.
 */
@NullMarked
package dev.sengi.bench.orders;

import org.jspecify.annotations.NullMarked;
