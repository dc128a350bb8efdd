package dev.sengi.jdbc.metadata;

import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.type.JdbcProfile;
import dev.sengi.type.RecordFields;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists stored functions or procedures, and their parameters, in the layouts that {@link DatabaseMetaData} prescribes. */
final class RoutineListings {
    private static final int RADIX = 10;

    private final CatalogView catalog;
    private final boolean procedures;
    private final List<StoredRoutine> routines;

    RoutineListings(CatalogView catalog, boolean procedures, Predicate<String> schema, Predicate<String> name) {
        this.catalog = catalog;
        this.procedures = procedures;
        routines = catalog.objects().stream()
                .filter(object -> schema.test(object.schema()) && name.test(object.name()))
                .sorted(Comparator.comparing(CatalogObject::schema).thenComparing(CatalogObject::name))
                .flatMap(object -> Stream.ofNullable(StoredRoutine.of(catalog, object.id())))
                .filter(routine -> routine.definition().procedure() == procedures)
                .toList();
    }

    Listing routines() {
        Listing listing = new Listing(
                procedures
                        ? "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS PROCEDURE_TYPE:int SPECIFIC_NAME"
                        : "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:int SPECIFIC_NAME");
        for (StoredRoutine routine : routines) {
            CatalogObject object = routine.object();
            if (procedures)
                listing.add(
                        null,
                        object.schema(),
                        object.name(),
                        null,
                        null,
                        null,
                        object.comment(),
                        DatabaseMetaData.procedureNoResult,
                        routine.specificName());
            else
                listing.add(
                        null,
                        object.schema(),
                        object.name(),
                        object.comment(),
                        routine.definition().returnsSet()
                                ? DatabaseMetaData.functionReturnsTable
                                : DatabaseMetaData.functionNoTable,
                        routine.specificName());
        }
        return listing;
    }

    /** The result comes first, then the parameters, then the columns of a result that is a table. */
    Listing columns(Predicate<String> wanted) {
        String word = procedures ? "PROCEDURE" : "FUNCTION";
        Listing listing = new Listing(
                word + "_CAT " + word + "_SCHEM " + word + "_NAME COLUMN_NAME COLUMN_TYPE:int DATA_TYPE:int TYPE_NAME"
                        + " PRECISION:int LENGTH:int SCALE:int RADIX:int NULLABLE:int REMARKS"
                        + (procedures ? " COLUMN_DEF SQL_DATA_TYPE:int SQL_DATETIME_SUB:int" : "")
                        + " CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SPECIFIC_NAME");
        for (StoredRoutine routine : routines) {
            RoutineDefinition definition = routine.definition();
            RoutineType result = definition.result();
            if (definition.outputs().isEmpty()
                    && result.relationId() == 0
                    && !result.equals(RoutineType.VOID)
                    && wanted.test("returnValue"))
                add(listing, routine, new RoutineDefinition.Parameter(Mode.OUT, "returnValue", result, ""), 0);
            List<RoutineDefinition.Parameter> all = new ArrayList<>(definition.parameters());
            if (result.type(catalog).detail() instanceof RecordFields row
                    && definition.outputs().isEmpty()) {
                for (int i = 0; i < row.names().size(); i++)
                    all.add(new RoutineDefinition.Parameter(
                            Mode.TABLE,
                            row.names().get(i),
                            RoutineType.of(row.types().get(i)),
                            ""));
            }
            int parameters = 0;
            int columns = 0;
            for (RoutineDefinition.Parameter each : all) {
                int position = each.mode() == Mode.TABLE ? ++columns : ++parameters;
                String name = each.name().isEmpty() ? "$" + position : each.name();
                if (wanted.test(name))
                    add(
                            listing,
                            routine,
                            new RoutineDefinition.Parameter(each.mode(), name, each.type(), each.defaultValue()),
                            position);
            }
        }
        return listing;
    }

    private void add(Listing listing, StoredRoutine routine, RoutineDefinition.Parameter parameter, int position) {
        int role = position == 0
                ? DatabaseMetaData.functionReturn
                : switch (parameter.mode()) {
                    case IN, VARIADIC ->
                        procedures ? DatabaseMetaData.procedureColumnIn : DatabaseMetaData.functionColumnIn;
                    case INOUT ->
                        procedures ? DatabaseMetaData.procedureColumnInOut : DatabaseMetaData.functionColumnInOut;
                    case OUT -> procedures ? DatabaseMetaData.procedureColumnOut : DatabaseMetaData.functionColumnOut;
                    case TABLE -> DatabaseMetaData.functionColumnResult;
                };
        DataType type = parameter.type().type(catalog);
        JdbcProfile profile = JdbcTypes.of(type);
        List<@Nullable Object> row = new ArrayList<>();
        Collections.addAll(
                row,
                null,
                routine.object().schema(),
                routine.object().name(),
                parameter.name(),
                role,
                profile.code(),
                Objects.requireNonNullElse(parameter.type().pseudo(), JdbcTypes.nameOf(type)),
                profile.precision(),
                null,
                profile.scale(),
                RADIX,
                DatabaseMetaData.functionNullableUnknown,
                null);
        if (procedures)
            Collections.addAll(row, parameter.defaultValue().isEmpty() ? null : parameter.defaultValue(), null, null);
        Collections.addAll(row, null, position, "", routine.specificName());
        listing.add(row.toArray());
    }
}
