package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.catalog.RoutineDefinition.Parameter;
import dev.sengi.sql.settings.KnownSettings;
import dev.sengi.sql.settings.Setting;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.TriggerDefinition;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes functions and triggers as PostgreSQL's {@code pg_get_functiondef} and its kin do. A dump has the same text. */
public record RoutineText(CatalogSnapshot catalog) {
    public String definition(StoredRoutine routine) {
        RoutineDefinition definition = routine.definition();
        RoutineOptions options = definition.options();
        String word = definition.word();
        StringBuilder text = new StringBuilder("CREATE OR REPLACE " + word.toUpperCase(Locale.ROOT) + " "
                + qualified(routine.object()) + "(" + arguments(definition, true) + ")\n");
        if (!definition.procedure())
            text.append(" RETURNS ").append(result(definition)).append('\n');
        text.append(" LANGUAGE ").append(options.get(Option.LANGUAGE)).append('\n');
        String traits = EnumSet.range(Option.VOLATILITY, Option.ROWS).stream()
                .filter(option -> !options.isDefault(option))
                .map(option -> " " + options.get(option))
                .collect(Collectors.joining());
        if (!traits.isEmpty()) text.append(traits).append('\n');
        options.settings()
                .forEach((name, value) -> text.append(
                        " SET " + settingName(name) + " TO " + settingValue(name, value.orElseThrow()) + "\n"));
        if (!options.isDefault(Option.STANDARD_BODY)) return text + options.get(Option.STANDARD_BODY) + "\n";
        String source = options.get(Option.SOURCE);
        String tag = "$" + word;
        while (source.contains(tag)) tag += "x";
        return text + "AS " + tag + "$" + source + tag + "$\n";
    }

    private static String settingName(String name) {
        return Names.quote(shownName(name));
    }

    /** A known setting is spelled as {@code show} spells it. */
    static String shownName(String setting) {
        Setting known = KnownSettings.find(setting);
        return known == null ? setting : known.name();
    }

    private static String settingValue(String name, String value) {
        List<String> items = name.equals("search_path") ? WrittenNames.split(value, ',') : null;
        return (items == null || items.isEmpty() ? List.of(value) : items)
                .stream().map(RoutineText::quoted).collect(Collectors.joining(", "));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    private static String qualified(CatalogObject object) {
        return WrittenNames.write(
                object.temporary() ? SchemaNames.qualify("pg_temp", object.name()) : object.qualifiedName());
    }

    /** Its name with the arguments that tell it apart, as {@code drop function} takes them. */
    public String identity(StoredRoutine routine) {
        return qualified(routine.object()) + "(" + arguments(routine.definition(), false) + ")";
    }

    /** As {@code regprocedure} shows it. */
    String signature(StoredRoutine routine) {
        return routine.definition().inputs().stream()
                .map(each -> type(each.type()))
                .collect(Collectors.joining(",", visibleName(routine) + "(", ")"));
    }

    public String arguments(RoutineDefinition routine, boolean defaults) {
        List<String> written = new ArrayList<>();
        for (Parameter each : routine.parameters()) {
            if (each.mode() == Mode.TABLE) continue;
            String mode = each.mode() == Mode.IN && !routine.procedure() ? "" : each.mode() + " ";
            String value = defaults && !each.defaultValue().isEmpty() ? " DEFAULT " + defaultOf(each) : "";
            written.add(mode + nameAndType(each) + value);
        }
        return String.join(", ", written);
    }

    /** A constant is shown with its type. */
    String defaultOf(Parameter parameter) {
        List<Token> tokens = ViewSource.tokensOf(parameter.defaultValue());
        Token first = tokens.get(0);
        if (tokens.size() > 1 || parameter.type().plain() == null) return parameter.defaultValue();
        if (first.is("null")) return "NULL::" + type(parameter.type());
        if (first.kind() == Token.Kind.STRING) return quoted(first.text()) + "::" + type(parameter.type());
        return first.is("true") || first.is("false") ? first.text() : parameter.defaultValue();
    }

    private String nameAndType(Parameter parameter) {
        return (parameter.name().isEmpty() ? "" : Names.quote(parameter.name()) + " ") + type(parameter.type());
    }

    public @Nullable String result(RoutineDefinition routine) {
        if (routine.procedure()) return null;
        List<String> columns = routine.parameters().stream()
                .filter(each -> each.mode() == Mode.TABLE)
                .map(this::nameAndType)
                .toList();
        if (!columns.isEmpty()) return "TABLE(" + String.join(", ", columns) + ")";
        return (routine.returnsSet() ? "SETOF " : "") + type(routine.result());
    }

    String type(RoutineType type) {
        TypeEntry entry = catalog.types().get(type.oid());
        return entry == null ? Objects.requireNonNullElse(type.pseudo(), "???") : TypeModifiers.format(entry, null);
    }

    /** Whether its plain name and its arguments find it. */
    boolean isVisible(StoredRoutine routine) {
        List<RoutineType> types = StoredRoutine.typesOf(routine.definition().inputs());
        return StoredRoutine.named(catalog.live, routine.object().name()).stream()
                .filter(each -> each.takes(types))
                .limit(1)
                .anyMatch(each -> each.id() == routine.id());
    }

    /** With its schema only if it needs one. */
    String visibleName(StoredRoutine routine) {
        return isVisible(routine) ? Names.quote(routine.object().name()) : qualified(routine.object());
    }

    /** Null if it has been dropped meanwhile. If pretty, its table has a schema only if it needs one. */
    public @Nullable String definition(StoredTrigger trigger, boolean pretty) {
        TriggerDefinition definition = trigger.definition();
        ClassEntry table = catalog.relation(trigger.tableOid());
        String action = action(trigger);
        if (table == null || action == null) return null;
        String columns = trigger.columnNumbers().stream()
                .map(number ->
                        Names.quote(requireNonNull(table.columns().get(number)).name()))
                .collect(Collectors.joining(", "));
        String events = definition.events().stream()
                .map(event -> event + (event == WriteEvent.UPDATE && !columns.isEmpty() ? " OF " + columns : ""))
                .collect(Collectors.joining(" OR "));
        String deferral = switch (definition.deferral()) {
            case NOT_DEFERRABLE -> " NOT DEFERRABLE INITIALLY IMMEDIATE";
            case INITIALLY_DEFERRED -> " DEFERRABLE INITIALLY DEFERRED";
            default -> " DEFERRABLE INITIALLY IMMEDIATE";
        };
        String condition = condition(trigger, pretty);
        return "CREATE " + (definition.constraint() ? "CONSTRAINT " : "") + "TRIGGER "
                + Names.quote(trigger.object().name())
                + (definition.before() ? " BEFORE " : " AFTER ") + events + " ON "
                + (pretty ? catalog.visibleName(table) : table.writtenName())
                + (definition.constraint() ? deferral : "") + " FOR EACH "
                + (definition.forEachRow() ? "ROW " : "STATEMENT ")
                + (condition == null ? "" : "WHEN (" + condition + ") ") + action;
    }

    /** Null for none. One that the {@link Deparser} cannot take, such as a test of whole rows, stays as it was written. */
    @Nullable
    String condition(StoredTrigger trigger, boolean pretty) {
        String written = trigger.condition(catalog.live);
        ClassEntry table = catalog.relation(trigger.tableOid());
        if (written.isEmpty() || table == null) return null;
        Map<String, String> shown = new HashMap<>();
        List<Column> columns = new ArrayList<>();
        for (String row : List.of("old", "new")) {
            for (Column column : table.columns().values()) {
                columns.add(Column.of(row + "." + column.name(), column.type()));
                shown.put(row + "." + column.name(), row + "." + Names.quote(column.name()));
            }
        }
        try {
            Expression tree = Fragments.overRows(written, catalog.live::type);
            Expressions.compileCondition(tree, columns);
            return new Deparser(catalog, columns, pretty, false).text(tree, shown);
        } catch (SengiException notStorable) {
            String plain = tidied(written);
            return pretty ? plain : "(" + plain + ")";
        }
    }

    /** With its key words in capitals, and without parentheses around the whole, which each dump would add to. */
    private static String tidied(String condition) {
        List<Token> tokens = ViewSource.tokensOf(condition);
        int depth = 0;
        int outside = 0;
        StringBuilder text = new StringBuilder(condition);
        for (Token token : tokens) {
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (depth == 0) outside++;
            boolean keyword =
                    token.kind() == Token.Kind.WORD && token.text().matches("is|not|distinct|from|and|or|null");
            if (keyword) text.replace(token.start(), token.end(), token.text().toUpperCase(Locale.ROOT));
        }
        return tokens.get(0).is("(") && outside == 1
                ? tidied(condition.substring(1, condition.length() - 1).strip())
                : text.toString();
    }

    @Nullable
    String action(StoredTrigger trigger) {
        StoredRoutine function = StoredRoutine.of(catalog.live, trigger.functionId());
        if (function == null) return null;
        return trigger.definition().arguments().stream()
                .map(RoutineText::quoted)
                .collect(Collectors.joining(", ", "EXECUTE FUNCTION " + visibleName(function) + "(", ")"));
    }
}
