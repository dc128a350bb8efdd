/** The command {@code bench/run reports}: TPC-H's queries and six simple ones, on Sengi and its peers. */
@NullMarked
package dev.sengi.bench.tpch;

import org.jspecify.annotations.NullMarked;
