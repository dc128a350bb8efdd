package dev.sengi.spi;

/**
 * A condition that a GIN index helps with: one of its keys, an operator, and a value.
 *
 * @param operator one of {@link IndexOptions#elementOperators}, with the key on its left
 */
public record ElementTest(int key, String operator, Object value) {}
