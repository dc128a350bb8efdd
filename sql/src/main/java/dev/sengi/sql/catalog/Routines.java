package dev.sengi.sql.catalog;

import dev.sengi.expression.Signature;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.Names;
import dev.sengi.util.NamedOid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The functions and aggregates that can be called by name, numbered as {@code pg_proc} lists them. */
final class Routines {
    /** Nothing can call it, but drivers tell an array type by this {@code typinput}. */
    static final NamedOid ARRAY_INPUT = new NamedOid(750, "array_in");

    static final Map<Long, Signature> BY_OID = number();

    private Routines() {}

    private static Map<Long, Signature> number() {
        Map<Long, Signature> numbered = new LinkedHashMap<>();
        CatalogFunctions.ALL.signatures().stream()
                .filter(each -> each.name().matches("\\w+") && !(each.implementation() instanceof Signature.Refusal))
                .sorted(Comparator.comparing(each -> each.name() + " " + each.parameters()))
                .forEach(each -> numbered.put(Oids.FIRST_FUNCTION + numbered.size(), each));
        return Collections.unmodifiableMap(numbered);
    }

    static List<Long> named(String name) {
        if (name.equals(ARRAY_INPUT.name())) return List.of(ARRAY_INPUT.oid());
        return BY_OID.entrySet().stream()
                .filter(each -> each.getValue().name().equals(name))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** As {@code regproc} shows it: with its schema if the name has overloads. */
    static String shownName(Signature function) {
        return (named(function.name()).size() > 1 ? SystemCatalog.PG_CATALOG + "." : "") + Names.quote(function.name());
    }

    /** As {@code regprocedure} shows it. */
    static String signature(Signature function) {
        return function.parameters().stream()
                .map(DeclaredType::sqlName)
                .collect(Collectors.joining(",", Names.quote(function.name()) + "(", ")"));
    }

    static String arguments(Signature function) {
        List<String> types = new ArrayList<>();
        for (DeclaredType type : function.parameters()) {
            boolean repeats =
                    function.variadic() && types.size() == function.parameters().size() - 1;
            types.add((repeats ? "VARIADIC " : "") + type.sqlName());
        }
        return String.join(", ", types);
    }

    static boolean returnsSet(Signature function) {
        return CatalogFunctions.ALL.returnsSet(function.name());
    }
}
