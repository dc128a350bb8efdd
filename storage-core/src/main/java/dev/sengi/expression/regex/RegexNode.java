package dev.sengi.expression.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** A part of a pattern. Parts are told apart by identity. */
final class RegexNode {
    static final int UNBOUNDED = Integer.MAX_VALUE;
    private static final int MAX_DEPTH = 250;

    enum Form {
        CHARACTER,
        ANCHOR,
        LOOKAHEAD,
        LOOKBEHIND,
        BACK_REFERENCE,
        GROUP,
        SEQUENCE,
        CHOICE,
        REPEAT
    }

    /** Which match a part prefers. */
    enum Greed {
        NONE,
        LONGEST,
        SHORTEST
    }

    /** A condition on a place between two characters. */
    @FunctionalInterface
    interface Anchor {
        boolean holds(String text, int at);
    }

    final Form form;
    final List<RegexNode> parts;
    final int depth;
    Greed greed = Greed.NONE;
    IntPredicate characters = point -> false;
    Anchor anchor = (text, at) -> true;
    boolean negated;
    int group;
    int min;
    int max;
    boolean hasGroup;
    boolean hasBackReference;

    /** Whether something within prefers the longest match, and something else the shortest. */
    boolean mixed;

    private RegexNode(Form form, List<RegexNode> parts) {
        this.form = form;
        this.parts = List.copyOf(parts);
        int deepest = 0;
        for (RegexNode part : parts) {
            deepest = Math.max(deepest, part.depth);
            hasGroup |= part.hasGroup;
            hasBackReference |= part.hasBackReference;
            mixed |= part.mixed || clashes(greed, part.greed);
            if (greed == Greed.NONE) greed = part.greed;
        }
        depth = deepest + 1;
        if (depth > MAX_DEPTH) throw Regex.tooComplex();
    }

    static RegexNode character(IntPredicate characters) {
        RegexNode node = new RegexNode(Form.CHARACTER, List.of());
        node.characters = characters;
        return node;
    }

    static RegexNode anchor(Anchor anchor) {
        RegexNode node = new RegexNode(Form.ANCHOR, List.of());
        node.anchor = anchor;
        return node;
    }

    static RegexNode lookaround(boolean behind, boolean negated, RegexNode body) {
        RegexNode node = new RegexNode(behind ? Form.LOOKBEHIND : Form.LOOKAHEAD, List.of(body));
        node.negated = negated;
        node.greed = Greed.NONE;
        node.mixed = false;
        return node;
    }

    static RegexNode group(int number, RegexNode body) {
        RegexNode node = new RegexNode(Form.GROUP, List.of(body));
        node.group = number;
        node.hasGroup = true;
        return node;
    }

    static RegexNode backReference(RegexNode target) {
        RegexNode node = new RegexNode(Form.BACK_REFERENCE, target.parts);
        node.group = target.group;
        node.greed = Greed.NONE;
        node.mixed = false;
        node.hasGroup = false;
        node.hasBackReference = true;
        return node;
    }

    static RegexNode choice(List<RegexNode> branches) {
        return branches.size() == 1 ? branches.get(0) : new RegexNode(Form.CHOICE, branches).preferring(Greed.LONGEST);
    }

    static RegexNode repeat(RegexNode body, int min, int max, Greed greed) {
        if (max == 0) return run(List.of());
        if (min > 0 && body.hasGroup && !body.hasBackReference) {
            // Only the last round captures, so the others are one run.
            RegexNode earlier = rounds(body, min - 1, max == UNBOUNDED ? max : max - 1, greed);
            earlier.hasGroup = false;
            return new RegexNode(Form.SEQUENCE, List.of(earlier, body));
        }
        return rounds(body, min, max, greed);
    }

    private static RegexNode rounds(RegexNode body, int min, int max, Greed greed) {
        RegexNode node = new RegexNode(Form.REPEAT, List.of(body)).preferring(greed);
        node.min = min;
        node.max = max;
        return node;
    }

    /**
     * Atoms in a row. Neighbours that capture nothing and agree in greed take their share of a match together. So a
     * sequence that must be divided always has two parts: a first such piece, and the rest.
     */
    static RegexNode sequence(List<RegexNode> atoms) {
        List<RegexNode> pieces = new ArrayList<>();
        int start = 0;
        Greed greed = Greed.NONE;
        for (int i = 0; i < atoms.size(); i++) {
            RegexNode atom = atoms.get(i);
            if (atom.needsDividing() || atom.mixed || clashes(greed, atom.greed)) {
                if (start < i) pieces.add(run(atoms.subList(start, i)));
                pieces.add(atom);
                start = i + 1;
                greed = Greed.NONE;
            } else if (greed == Greed.NONE) {
                greed = atom.greed;
            }
        }
        if (start < atoms.size() || pieces.isEmpty()) pieces.add(run(atoms.subList(start, atoms.size())));
        RegexNode rest = pieces.get(pieces.size() - 1);
        for (int i = pieces.size() - 2; i >= 0; i--) rest = new RegexNode(Form.SEQUENCE, List.of(pieces.get(i), rest));
        return rest;
    }

    private static RegexNode run(List<RegexNode> atoms) {
        return atoms.size() == 1 ? atoms.get(0) : new RegexNode(Form.SEQUENCE, atoms);
    }

    private static boolean clashes(Greed a, Greed b) {
        return a != Greed.NONE && b != Greed.NONE && a != b;
    }

    private RegexNode preferring(Greed own) {
        mixed |= clashes(own, greed);
        if (own != Greed.NONE) greed = own;
        return this;
    }

    RegexNode body() {
        return parts.get(0);
    }

    boolean needsDividing() {
        return hasGroup || hasBackReference;
    }
}
