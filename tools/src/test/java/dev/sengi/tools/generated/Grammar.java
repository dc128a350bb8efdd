package dev.sengi.tools.generated;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes random statements from the rules in the {@code .grammar} files beside it, whose heads say how they are written. */
final class Grammar {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{|\\}\\}|\\{(\\??)([.\\w]+)\\}");
    /** Past this depth an expression is a column or a constant. */
    private static final int MAX_DEPTH = 3;

    private final Map<String, List<Choice>> rules = new HashMap<>();
    private final Set<String> types = new HashSet<>();

    private record Choice(String text, boolean canFail) {}

    Grammar() throws IOException {
        read("expressions.grammar");
        types.addAll(rules.keySet());
        read("statements.grammar");
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Grammar.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private void read(String file) throws IOException {
        for (String line : resource(file)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList()) {
            String[] parts = line.split(": ", 2);
            List<Choice> choices = rules.computeIfAbsent(parts[0].replace("!", ""), absent -> new ArrayList<>());
            for (String text : parts[1].split(" \\| ", -1)) choices.add(new Choice(text, parts[0].endsWith("!")));
        }
    }

    String statement(SplittableRandom random) {
        return expand("statement", random.nextInt(MAX_DEPTH), true, random);
    }

    private String expand(String name, int depth, boolean mayFail, SplittableRandom random) {
        List<Choice> allowed = rules.get(name).stream()
                .filter(choice -> mayFail || !choice.canFail)
                .toList();
        List<Choice> leaves = allowed.stream().filter(Grammar::isLeaf).toList();
        boolean nests = types.contains(name) && !leaves.isEmpty();
        List<Choice> choices = nests && (depth >= MAX_DEPTH || random.nextInt(6) == 0) ? leaves : allowed;
        Matcher places = PLACEHOLDER.matcher(choices.get(random.nextInt(choices.size())).text);
        return places.replaceAll(place -> Matcher.quoteReplacement(
                place.group(2) == null
                        ? place.group().substring(1)
                        : expand(
                                place.group(2),
                                nests ? depth + 1 : depth,
                                mayFail && place.group(1).isEmpty(),
                                random)));
    }

    private static boolean isLeaf(Choice choice) {
        return PLACEHOLDER
                .matcher(choice.text)
                .results()
                .allMatch(place -> place.group(2) == null || place.group(2).startsWith("."));
    }
}
