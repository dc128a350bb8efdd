/**
 * PostgreSQL's regular expressions. {@link dev.sengi.expression.regex.RegexParser} makes a tree, and {@link
 * dev.sengi.expression.regex.Automaton} a machine that finds where a match starts and ends in one pass over the text.
 * Only then does {@link dev.sengi.expression.regex.GroupAssigner} divide the match among the groups. Recursion follows
 * the pattern, whose depth is limited, and never the text.
 */
@NullMarked
package dev.sengi.expression.regex;

import org.jspecify.annotations.NullMarked;
