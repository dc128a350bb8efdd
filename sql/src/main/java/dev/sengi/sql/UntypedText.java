package dev.sengi.sql;

/** A parameter in text form that, like a quoted string in SQL, takes its type from where it stands. */
public record UntypedText(String text) {}
