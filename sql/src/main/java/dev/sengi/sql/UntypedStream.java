package dev.sengi.sql;

import dev.sengi.type.StreamedValue;

/** As {@link UntypedText}, for text from the session's spool. It is loaded unless it goes straight into a text column. */
public record UntypedStream(StreamedValue text) {}
