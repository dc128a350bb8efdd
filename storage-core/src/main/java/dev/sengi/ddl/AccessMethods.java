package dev.sengi.ddl;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexOptions.Method;
import dev.sengi.type.BooleanType;
import dev.sengi.type.CitextType;
import dev.sengi.type.EnumType;
import dev.sengi.type.JsonbType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StringType;
import dev.sengi.type.TextType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Holds an index to what its access method and operator classes can do in PostgreSQL, so that a dump loads there. */
final class AccessMethods {
    private static final List<String> BRIN_ENDINGS = List.of("_minmax_ops", "_minmax_multi_ops", "_bloom_ops");
    private static final List<String> TEXT_CLASSES =
            List.of("text_ops", "varchar_ops", "text_pattern_ops", "varchar_pattern_ops");

    private AccessMethods() {}

    /** Returns the options without the operator classes that are their type's default. */
    static IndexOptions check(IndexDefinition index, List<DataType> keyTypes, IndexOptions options) {
        Method method = options.method();
        if (method != Method.BTREE) requirePlain(index, method);
        Map<Integer, String> classes = new HashMap<>();
        for (int key = 0; key < keyTypes.size(); key++) {
            DataType type = keyTypes.get(key);
            List<String> fitting = classesOf(method, SqlTypes.of(type));
            String given = options.operatorClasses().get(key);
            if (given != null && !fitting.contains(given) && !isTextClassOnCitext(given, method, type, index))
                throw misfit(given, method, type);
            if (fitting.isEmpty())
                throw new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "data type %s has no default operator class for access method \"%s\""
                                .formatted(type, method.sqlName()));
            if (given != null && !given.equals(fitting.get(0))) classes.put(key, given);
        }
        return new IndexOptions(method, classes);
    }

    /** A column that becomes {@code citext} often has such an index. A unique one would have to tell cases apart. */
    private static boolean isTextClassOnCitext(String name, Method method, DataType type, IndexDefinition index) {
        return SqlTypes.of(type) instanceof CitextType
                && !index.unique()
                && classesOf(method, SqlTypes.TEXT).contains(name);
    }

    private static void requirePlain(IndexDefinition index, Method method) {
        String lacking = null;
        if (index.unique()) lacking = "unique indexes";
        else if (!index.included().isEmpty()) lacking = "included columns";
        else if (method == Method.HASH && index.keys().size() > 1) lacking = "multicolumn indexes";
        else if (index.keys().stream().anyMatch(key -> key.descending() || key.nullsFirst())) lacking = "an order";
        if (lacking != null)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "access method \"%s\" does not support %s; use btree".formatted(method.sqlName(), lacking));
    }

    /** The default comes first. Text has one order here, so its classes differ only in name. */
    private static List<String> classesOf(Method method, SqlType<?> keyType) {
        if (!keyType.isOrdered()) return List.of();
        if (keyType instanceof EnumType)
            return method == Method.BTREE || method == Method.HASH ? List.of("enum_ops") : List.of();
        String type =
                keyType.elementType() != null ? "array" : keyType.operandType().internalName();
        return switch (method) {
            case BTREE, HASH -> {
                if (keyType.operandType() instanceof TextType) yield TEXT_CLASSES;
                yield keyType instanceof StringType
                        ? List.of(type + "_ops", type + "_pattern_ops")
                        : List.of(type + "_ops");
            }
            case BRIN ->
                keyType instanceof BooleanType || keyType instanceof JsonbType || keyType.elementType() != null
                        ? List.of()
                        : BRIN_ENDINGS.stream().map(ending -> type + ending).toList();
            case GIN ->
                keyType instanceof JsonbType
                        ? List.of("jsonb_ops", IndexOptions.PATH_CLASS)
                        : keyType.elementType() != null ? List.of("array_ops") : List.of();
        };
    }

    private static SengiException misfit(String name, Method method, DataType type) {
        if (Stream.concat(SqlTypes.all().stream(), Stream.of(SqlTypes.TEXT.arrayType()))
                .anyMatch(other -> classesOf(method, other).contains(name)))
            return new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "operator class \"%s\" does not accept data type %s".formatted(name, type));
        return new SengiException(
                SqlState.UNDEFINED_OBJECT,
                "operator class \"%s\" does not exist for access method \"%s\"".formatted(name, method.sqlName()));
    }
}
