package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.type.ArrayValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The functions that ask about schemas, sequences and views. */
final class ObjectFunctions {
    /** A function that gives null for any null argument. */
    private record Lookup(DataType type, List<Scalar> operands, Function<List<Object>, @Nullable Object> body)
            implements Leaves.Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            List<Object> values = new ArrayList<>();
            for (Scalar operand : operands) {
                Object value = operand.evaluate(frame, context);
                if (value == null) return null;
                values.add(value);
            }
            return body.apply(values);
        }

        @Override
        public boolean isVolatile() {
            return operands.stream().anyMatch(Scalar::isVolatile);
        }
    }

    private ObjectFunctions() {}

    /** Null if it is none of them. */
    static @Nullable Term bind(String name, List<Term> arguments, BindContext context) {
        Session session = context.session;
        int count = arguments.size();
        if (SequenceReferences.FUNCTIONS.contains(name) && count > 0) {
            context.movesSequence |= !name.equals("currval");
            List<Term> named = new ArrayList<>(arguments);
            named.set(0, Regclass.shown(arguments.get(0), session));
            return Term.call(name, named);
        }
        if (name.equals("current_schema") && count == 0)
            return text(
                    name,
                    arguments,
                    values ->
                            session.catalog().searchPath().stream().findFirst().orElse(null));
        if (name.equals("current_schemas") && count == 1) {
            List<Scalar> implicit = List.of(Scalars.condition(arguments.get(0).scalar(), name));
            return Term.of(
                    Term.Kind.CALL,
                    name,
                    arguments,
                    new Lookup(
                            DataType.arrayOf(DataType.TEXT),
                            implicit,
                            values -> schemas(session.catalog(), (Boolean) values.get(0))));
        }
        if (name.equals("pg_get_serial_sequence") && count == 2)
            return text(
                    name,
                    arguments,
                    values -> serialSequence(session.catalog(), (String) values.get(0), (String) values.get(1)));
        if (name.equals("pg_get_viewdef") && (count == 1 || count == 2))
            return text(name, arguments, values -> viewText(session.catalog(), (String) values.get(0)));
        return null;
    }

    private static Term text(String name, List<Term> arguments, Function<List<Object>, @Nullable Object> body) {
        List<Scalar> operands = arguments.stream()
                .map(argument -> Scalars.cast(argument.scalar(), DataType.TEXT))
                .toList();
        return Term.of(Term.Kind.CALL, name, arguments, new Lookup(DataType.TEXT, operands, body));
    }

    private static ArrayValue schemas(CatalogView catalog, boolean implicit) {
        List<String> schemas = new ArrayList<>(catalog.searchPath());
        CatalogObject temporary = catalog.schema("pg_temp");
        if (implicit && !schemas.contains("pg_catalog")) schemas.add(0, "pg_catalog");
        if (implicit && temporary != null && !schemas.contains(temporary.name())) schemas.add(0, temporary.name());
        return ArrayValue.of(schemas);
    }

    private static @Nullable String serialSequence(CatalogView catalog, String tableName, String column) {
        CatalogObject relation = relation(catalog, tableName);
        int number = ViewBody.columnsOf(relation, catalog).entrySet().stream()
                .filter(each -> each.getValue().name().equals(column))
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.UNDEFINED_COLUMN,
                        "column \"%s\" of relation \"%s\" does not exist".formatted(column, relation.name())))
                .getKey();
        for (CatalogObject object : catalog.objects()) {
            if (object.kind() == ObjectKind.SEQUENCE
                    && catalog.dependencies(object.id()).contains(new Dependency(relation.id(), number)))
                return WrittenNames.write(object.qualifiedName());
        }
        return null;
    }

    /** Takes an id or a name. */
    private static @Nullable String viewText(CatalogView catalog, String view) {
        Definition definition = catalog.definition(
                view.matches("\\d{1,9}")
                        ? Integer.parseInt(view)
                        : relation(catalog, view).id());
        return definition == null || definition.kind() != ObjectKind.VIEW
                ? null
                : " " + ViewBody.toSql(definition, catalog, false) + ";";
    }

    private static CatalogObject relation(CatalogView catalog, String written) {
        String name = WrittenNames.relation(written);
        CatalogObject found = catalog.relation(name);
        if (found != null) return found;
        throw new SengiException(
                SqlState.UNDEFINED_TABLE, "relation \"" + SchemaNames.display(name) + "\" does not exist");
    }
}
