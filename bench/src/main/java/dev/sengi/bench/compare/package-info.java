/** The same work for Sengi and its peers, measured by JMH inside each contender's fork, and the targets for it. */
@NullMarked
package dev.sengi.bench.compare;

import org.jspecify.annotations.NullMarked;
