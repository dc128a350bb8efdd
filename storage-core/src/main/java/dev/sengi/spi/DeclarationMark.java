package dev.sengi.spi;

/**
 * The fingerprint of a declaration that a table has met.
 *
 * @param columns a hash of its columns' names, by which a later version of it takes its place
 * @param whole a hash of all that it says
 */
public record DeclarationMark(long columns, long whole) {}
