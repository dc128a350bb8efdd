package dev.sengi.expression.regex;

import static dev.sengi.expression.regex.CharacterClasses.wordAfter;
import static dev.sengi.expression.regex.CharacterClasses.wordBefore;

import dev.sengi.error.SengiException;
import dev.sengi.expression.regex.RegexNode.Greed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads what PostgreSQL's manual calls an advanced regular expression. */
final class RegexParser {
    private static final int MAX_NESTING = 100;
    private static final int MAX_BOUND = 255;

    private final RegexOptions options;
    private final CharacterReader in;
    private final Map<Integer, RegexNode> closedGroups = new HashMap<>();
    private int groups;
    private int nesting;
    private int lookarounds;

    RegexParser(String source, RegexOptions options) {
        this.options = options;
        in = new CharacterReader(source, options);
    }

    int groups() {
        return groups;
    }

    RegexNode parse() {
        if (!options.literal) prefixes();
        if (options.literal) {
            return RegexNode.sequence(in.source
                    .substring(in.at)
                    .codePoints()
                    .mapToObj(point -> RegexNode.character(in.only(point)))
                    .toList());
        }
        RegexNode whole = choice();
        if (in.peek() != CharacterReader.END) throw unbalanced();
        return whole;
    }

    private void prefixes() {
        if (in.accept("***=")) {
            options.literal = true;
            return;
        }
        in.accept("***:");
        int flags = in.at + 2;
        if (flags >= in.source.length() || !Character.isLetter(in.source.charAt(flags)) || !in.accept("(?")) return;
        while (!in.accept(")")) {
            if (!options.set((char) in.take())) throw Regex.invalid("invalid embedded option");
        }
    }

    private RegexNode choice() {
        if (++nesting > MAX_NESTING) throw Regex.tooComplex();
        List<RegexNode> branches = new ArrayList<>();
        do {
            List<RegexNode> atoms = new ArrayList<>();
            for (skip(); in.peek() != CharacterReader.END && in.peek() != '|' && in.peek() != ')'; skip()) {
                RegexNode constraint = constraint();
                atoms.add(constraint != null ? constraint : quantified(atom()));
            }
            branches.add(RegexNode.sequence(atoms));
        } while (in.accept("|"));
        nesting--;
        return RegexNode.choice(branches);
    }

    /** Passes comments, and in the expanded syntax white space. */
    private void skip() {
        while (true) {
            if (in.accept("(?#")) skipPast(')');
            else if (options.expanded && in.accept("#")) skipPast('\n');
            else if (options.expanded && CharacterClasses.isSpace(in.peek())) in.take();
            else return;
        }
    }

    private void skipPast(char last) {
        int found = in.source.indexOf(last, in.at);
        in.at = found < 0 ? in.source.length() : found + 1;
    }

    private @Nullable RegexNode constraint() {
        RegexNode.Anchor anchor = anchor();
        if (anchor != null) return RegexNode.anchor(anchor);
        for (String opening : List.of("(?=", "(?!", "(?<=", "(?<!")) {
            if (!in.accept(opening)) continue;
            lookarounds++;
            RegexNode body = enclosed();
            lookarounds--;
            return RegexNode.lookaround(opening.contains("<"), opening.endsWith("!"), body);
        }
        return null;
    }

    private RegexNode.@Nullable Anchor anchor() {
        boolean lines = options.lineAnchors;
        if (in.accept("^")) return (text, at) -> at == 0 || (lines && text.charAt(at - 1) == '\n');
        if (in.accept("$")) return (text, at) -> at == text.length() || (lines && text.charAt(at) == '\n');
        if (in.accept("\\A")) return (text, at) -> at == 0;
        if (in.accept("\\Z")) return (text, at) -> at == text.length();
        if (in.accept("\\m") || in.accept("[[:<:]]")) return (text, at) -> !wordBefore(text, at) && wordAfter(text, at);
        if (in.accept("\\M") || in.accept("[[:>:]]")) return (text, at) -> wordBefore(text, at) && !wordAfter(text, at);
        if (in.accept("\\y")) return (text, at) -> wordBefore(text, at) != wordAfter(text, at);
        return in.accept("\\Y") ? (text, at) -> wordBefore(text, at) == wordAfter(text, at) : null;
    }

    private RegexNode atom() {
        if (in.peek() == '*' || in.peek() == '+' || in.peek() == '?' || atBound())
            throw Regex.invalid("quantifier operand invalid");
        if (in.accept("(?:") || (lookarounds > 0 && in.accept("("))) return enclosed();
        if (in.accept("(")) {
            int number = ++groups;
            RegexNode group = RegexNode.group(number, enclosed());
            closedGroups.put(number, group);
            return group;
        }
        if (in.accept("[")) return RegexNode.character(in.bracket());
        if (in.accept(".")) return RegexNode.character(options.withinLine ? point -> point != '\n' : point -> true);
        IntPredicate shorthand = in.shorthand();
        if (shorthand != null) return RegexNode.character(shorthand);
        if (!in.accept("\\")) return RegexNode.character(in.only(in.take()));
        RegexNode reference = backReference();
        return reference != null ? reference : RegexNode.character(in.only(in.escape()));
    }

    /** Several digits are a character in octal, unless there are that many groups. */
    private @Nullable RegexNode backReference() {
        if (in.peek() < '1' || in.peek() > '9') return null;
        int start = in.at;
        int number = in.number(10, 1, 9);
        if (in.at > start + 1 && number > groups) {
            in.at = start;
            return null;
        }
        RegexNode target = closedGroups.get(number);
        if (target == null || lookarounds > 0) throw Regex.invalid("invalid backreference number");
        return RegexNode.backReference(target);
    }

    private RegexNode enclosed() {
        RegexNode body = choice();
        if (!in.accept(")")) throw unbalanced();
        return body;
    }

    private RegexNode quantified(RegexNode atom) {
        skip();
        if (in.accept("*")) return RegexNode.repeat(atom, 0, RegexNode.UNBOUNDED, greed());
        if (in.accept("+")) return RegexNode.repeat(atom, 1, RegexNode.UNBOUNDED, greed());
        if (in.accept("?")) return RegexNode.repeat(atom, 0, 1, greed());
        if (!atBound()) return atom;
        in.take();
        int min = bound();
        boolean range = in.accept(",");
        skip();
        int max = !range ? min : CharacterClasses.isDigit(in.peek()) ? bound() : RegexNode.UNBOUNDED;
        if (in.peek() == CharacterReader.END) throw Regex.invalid("braces {} not balanced");
        if (min > max || !in.accept("}")) throw badBound();
        Greed greed = greed();
        return RegexNode.repeat(atom, min, max, range ? greed : Greed.NONE);
    }

    private boolean atBound() {
        int start = in.at;
        if (!in.accept("{")) return false;
        if (options.expanded) skip();
        boolean digit = CharacterClasses.isDigit(in.peek());
        in.at = start;
        return digit;
    }

    private int bound() {
        skip();
        int count = in.number(10, 1, 9);
        if (count > MAX_BOUND) throw badBound();
        skip();
        return count;
    }

    private Greed greed() {
        return in.accept("?") ? Greed.SHORTEST : Greed.LONGEST;
    }

    private static SengiException badBound() {
        return Regex.invalid("invalid repetition count(s)");
    }

    private static SengiException unbalanced() {
        return Regex.invalid("parentheses () not balanced");
    }
}
