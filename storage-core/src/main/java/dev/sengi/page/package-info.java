/** What all pages share: the header, the checksum, and the form of a logged change. */
@NullMarked
package dev.sengi.page;

import org.jspecify.annotations.NullMarked;
