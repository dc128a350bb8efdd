package dev.sengi.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The families of built-in functions. Declaring them all would take a new JVM longer than opening a database does, so
 * each is declared when a search for a name first reaches it, and the common ones come first. A search ends at the
 * first family that has the name, except for the later ones that list it as one to which they add overloads.
 */
enum FunctionFamily {
    CONDITIONS,
    SPECIAL_FORMS,
    AGGREGATES,
    NUMBERS,
    SEQUENCES,
    ROUTINE_REFERENCES,
    CLOCK,
    LIKE,
    TEXT,
    UUID,
    SESSION,
    SERIES,
    ENUMS("min max"),
    TIME_OPERATORS("+ - * / sum avg min max"),
    TIME("generate_series"),
    TEXT_PARTS("replace"),
    EXACT_MATH,
    FLOAT_MATH("^ ceil ceiling exp floor ln log log10 pow power round sign sqrt trunc"),
    FORMAT,
    REGEX("~ substring"),
    BYTEA("bit_length btrim ltrim octet_length overlay position rtrim"),
    DIGESTS,
    NETWORK("+ - & | ~ << >>"),
    SUMMARIES,
    STATISTICS,
    CATALOG_SETS,
    ARRAYS("&& || min max"),
    SUBSCRIPTS,
    SPREAD_ARRAY,
    JSON("- || <@ @>"),
    JSON_CONSTRUCTORS,
    JSON_PATHS,
    JSON_RECORDS,
    ARRAY_AND_JSON_AGGREGATES;

    private static final FunctionFamily[] IN_ORDER = values();

    @SuppressWarnings("ImmutableEnumChecker") // From Set.of.
    final Set<String> overloadedNames;

    @SuppressWarnings("ImmutableEnumChecker") // Set at first use, and never changed.
    private volatile @Nullable FunctionTable table;

    FunctionFamily() {
        overloadedNames = Set.of();
    }

    /** Takes the names that it shares with earlier families, with spaces between. */
    FunctionFamily(String overloadedNames) {
        this.overloadedNames = Set.of(overloadedNames.split(" "));
    }

    /** A switch, because a method reference for each family would load them all. */
    private void declare(Functions functions) {
        switch (this) {
            case CONDITIONS -> SpecialForms.declareConditions(functions);
            case SPECIAL_FORMS -> SpecialForms.declare(functions);
            case AGGREGATES -> AggregateFunctions.declare(functions);
            case NUMBERS -> NumberFunctions.declare(functions);
            case SEQUENCES -> SequenceFunctions.declare(functions);
            case ROUTINE_REFERENCES -> RoutineReferences.declare(functions);
            case CLOCK -> ClockFunctions.declare(functions);
            case LIKE -> LikePattern.declare(functions);
            case TEXT -> TextFunctions.declare(functions);
            case UUID -> UuidFunctions.declare(functions);
            case SESSION -> SessionFunctions.declare(functions);
            case SERIES -> SeriesFunctions.declare(functions);
            case ENUMS -> EnumFunctions.declare(functions);
            case TIME_OPERATORS -> TimeOperatorFunctions.declare(functions);
            case TIME -> TimeFunctions.declare(functions);
            case TEXT_PARTS -> TextPartFunctions.declare(functions);
            case EXACT_MATH -> ExactMathFunctions.declare(functions);
            case FLOAT_MATH -> FloatMathFunctions.declare(functions);
            case FORMAT -> FormatFunctions.declare(functions);
            case REGEX -> RegexFunctions.declare(functions);
            case BYTEA -> ByteaFunctions.declare(functions);
            case DIGESTS -> DigestFunctions.declare(functions);
            case NETWORK -> NetworkFunctions.declare(functions);
            case SUMMARIES -> SummaryFunctions.declare(functions);
            case STATISTICS -> StatisticsFunctions.declare(functions);
            case CATALOG_SETS -> CatalogSets.declare(functions);
            case ARRAYS -> ArrayFunctions.declare(functions);
            case SUBSCRIPTS -> Subscripts.declare(functions);
            case SPREAD_ARRAY -> SpreadArray.declare(functions);
            case JSON -> JsonFunctions.declare(functions);
            case JSON_CONSTRUCTORS -> JsonConstructors.declare(functions);
            case JSON_PATHS -> JsonPathFunctions.declare(functions);
            case JSON_RECORDS -> JsonRecords.declare(functions);
            case ARRAY_AND_JSON_AGGREGATES -> ArrayAndJsonAggregates.declare(functions);
        }
    }

    /** Threads that race here make equal tables. A lock could deadlock with the initialization of a class. */
    FunctionTable table() {
        FunctionTable declared = table;
        if (declared == null) {
            declared = new FunctionTable();
            declare(new Functions(List.of(), declared));
            declared.complete();
            table = declared;
        }
        return declared;
    }

    static List<FunctionTable> tablesWith(String name) {
        List<FunctionTable> found = new ArrayList<>();
        for (FunctionFamily family : IN_ORDER) {
            if (found.isEmpty() ? family.table().has(name) : family.overloadedNames.contains(name))
                found.add(family.table());
        }
        return found;
    }

    static List<FunctionTable> allTables() {
        List<FunctionTable> all = new ArrayList<>();
        for (FunctionFamily family : IN_ORDER) all.add(family.table());
        return all;
    }
}
