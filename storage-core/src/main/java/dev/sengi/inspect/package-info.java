/**
 * The one door through which tools see a database's files, pages and log; start at {@link
 * dev.sengi.inspect.Inspection}. It takes no lock, changes no byte of that database, and carries on past damage.
 *
 * <p>Nothing that it hands out depends on a layout, and it knows no offset itself: each page view names its own fields to
 * a {@link dev.sengi.page.FieldVisitor}, and each log record is decoded by the class that redo uses.
 */
@NullMarked
package dev.sengi.inspect;

import org.jspecify.annotations.NullMarked;
