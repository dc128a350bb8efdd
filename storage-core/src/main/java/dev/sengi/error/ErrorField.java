package dev.sengi.error;

/** A part of a failure that PostgreSQL's protocol carries by itself. The message says all that a reader needs without them. */
public enum ErrorField {
    /** The message without what the other fields say. */
    SUMMARY,
    DETAIL,
    HINT,
    /** The character of the statement's text at which the fault lies, counted from 1. */
    POSITION,
    /** What was running, such as a line of a {@code copy}. */
    CONTEXT,
    SCHEMA,
    TABLE,
    COLUMN,
    DATA_TYPE,
    CONSTRAINT,
    /** PostgreSQL's name for the code that fails so, by which some drivers know that they may try again. */
    ROUTINE
}
