package dev.sengi.sql.catalog;

import dev.sengi.expression.Volatility;
import dev.sengi.schema.Column;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * All that is stored of a function or a procedure but its name. The body of its {@link Definition} is a list of fields
 * with zero characters between. An ordinary type is the next of the definition's columns, where the engine keeps an enum
 * up to date, and a row is the next of its dependencies.
 *
 * @param uses what its defaults call, and what a body in the standard's form reads or calls
 */
public record RoutineDefinition(
        boolean procedure,
        List<Parameter> parameters,
        RoutineType result,
        boolean returnsSet,
        RoutineOptions options,
        List<Dependency> uses) {
    private static final String BOUNDARY = "\0";
    private static final String PLAIN = "column";
    private static final String ROW = "row";

    /** The name is empty if there is none, and so is the default. */
    public record Parameter(Mode mode, String name, RoutineType type, String defaultValue) {}

    public List<Parameter> inputs() {
        return parameters.stream().filter(each -> each.mode.isInput()).toList();
    }

    public List<Parameter> outputs() {
        return parameters.stream().filter(each -> each.mode.isOutput()).toList();
    }

    /** Those that a call gives values for. */
    public List<Parameter> arguments() {
        return procedure ? parameters : inputs();
    }

    public Volatility volatility() {
        return Volatility.valueOf(options.get(Option.VOLATILITY));
    }

    public boolean isStrict() {
        return !options.isDefault(Option.NULLS);
    }

    public boolean isSql() {
        return options.get(Option.LANGUAGE).equals("sql");
    }

    public boolean isPolymorphic() {
        return parameters.stream().anyMatch(each -> each.type.polymorphic() != null);
    }

    public String word() {
        return procedure ? "procedure" : "function";
    }

    public RoutineDefinition with(RoutineOptions changed, List<Dependency> newUses) {
        return new RoutineDefinition(procedure, parameters, result, returnsSet, changed, newUses);
    }

    public Definition encode() {
        List<Column> columns = new ArrayList<>();
        List<Dependency> dependencies = new ArrayList<>();
        Function<RoutineType, String> types = type -> {
            if (type.plain() != null) columns.add(Column.of("type" + columns.size(), type.plain()));
            if (type.relationId() != 0) dependencies.add(Dependency.on(type.relationId()));
            return type.pseudo() != null ? type.pseudo() : type.plain() != null ? PLAIN : ROW;
        };
        List<Object> fields = new ArrayList<>(List.of(procedure, returnsSet, types.apply(result), parameters.size()));
        for (Parameter each : parameters)
            fields.addAll(List.of(each.mode.name(), each.name, types.apply(each.type), each.defaultValue));
        fields.add(options.values().size());
        options.values().forEach((option, value) -> fields.addAll(List.of(option.name(), value)));
        options.settings().forEach((name, value) -> fields.addAll(List.of(name, value.orElseThrow())));
        dependencies.addAll(uses);
        return new Definition(
                ObjectKind.FUNCTION,
                fields.stream().map(Object::toString).collect(Collectors.joining(BOUNDARY)),
                columns,
                dependencies);
    }

    static RoutineDefinition decode(Definition stored) {
        Iterator<String> fields = List.of(stored.body().split(BOUNDARY, -1)).iterator();
        Iterator<Column> columns = stored.columns().iterator();
        Iterator<Dependency> dependencies = stored.dependencies().iterator();
        Function<String, RoutineType> types = word -> switch (word) {
            case PLAIN -> RoutineType.of(columns.next().type());
            case ROW -> new RoutineType(null, dependencies.next().objectId(), null);
            default -> RoutineType.pseudo(word);
        };
        boolean procedure = Boolean.parseBoolean(fields.next());
        boolean returnsSet = Boolean.parseBoolean(fields.next());
        RoutineType result = types.apply(fields.next());
        List<Parameter> parameters = new ArrayList<>();
        for (int left = Integer.parseInt(fields.next()); left > 0; left--)
            parameters.add(new Parameter(
                    Mode.valueOf(fields.next()), fields.next(), types.apply(fields.next()), fields.next()));
        Map<Option, String> options = new EnumMap<>(Option.class);
        for (int left = Integer.parseInt(fields.next()); left > 0; left--)
            options.put(Option.valueOf(fields.next()), fields.next());
        Map<String, Optional<String>> settings = new LinkedHashMap<>();
        while (fields.hasNext()) settings.put(fields.next(), Optional.of(fields.next()));
        List<Dependency> uses = new ArrayList<>();
        dependencies.forEachRemaining(uses::add);
        return new RoutineDefinition(
                procedure, parameters, result, returnsSet, new RoutineOptions(options, settings), uses);
    }
}
