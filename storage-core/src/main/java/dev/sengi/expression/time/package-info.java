/** What the functions of dates and times compute. It knows values and zones, and nothing of expressions. */
@NullMarked
package dev.sengi.expression.time;

import org.jspecify.annotations.NullMarked;
