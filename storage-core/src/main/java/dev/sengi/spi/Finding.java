package dev.sengi.spi;

/**
 * One thing that the integrity checker found wrong.
 *
 * @param object the table or index
 * @param page -1 when the fault is not on one page
 */
public record Finding(String object, String file, int page, String problem, String remedy) {}
