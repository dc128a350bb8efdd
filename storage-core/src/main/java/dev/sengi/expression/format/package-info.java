/** The templates of {@code to_char}, {@code to_timestamp}, {@code to_date} and {@code to_number}, in the C locale. */
@NullMarked
package dev.sengi.expression.format;

import org.jspecify.annotations.NullMarked;
