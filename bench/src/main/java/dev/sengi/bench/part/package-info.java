/** What is measured besides the comparison: tails, restarts, memory and space. Sizes follow the plan's rows. */
@NullMarked
package dev.sengi.bench.part;

import org.jspecify.annotations.NullMarked;
