package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.util.Set;

/** Reads the names of types, with their aliases and modifiers. */
final class TypeParser {
    private static final int MAX_VARCHAR_LENGTH = 10_485_760;
    private static final int MAX_NUMERIC_DIGITS = 1000;
    private static final int REAL_BITS = 24;
    private static final int DOUBLE_BITS = 53;
    private static final int TIMESTAMP_DIGITS = 6;

    private static final Set<String> SUPPORTED = Words.set("""
            bool boolean smallint int2 int integer int4 bigint int8 real float4 float8 float double numeric decimal dec
            text varchar character char bytea uuid date timestamp timestamptz""");
    private static final Set<String> OTHERS = Words.set("""
            bit box bpchar cidr circle daterange inet int4range int8range interval json jsonb jsonpath line lseg macaddr
            money name national nchar numrange oid path point polygon regclass regproc regtype time timetz tsquery
            tsrange tstzrange tsvector varbit xml""");

    private final Tokens in;

    TypeParser(Tokens in) {
        this.in = in;
    }

    /** Whether a type comes next, followed by a string: {@code date '2024-01-01'}. */
    boolean atTypedLiteral() {
        if (!in.atAny(SUPPORTED) && !in.atAny(OTHERS)) return false;
        Token second = in.peek(1);
        if (in.at("double", "precision") || second.is("varying")) return true;
        if (second.is("with") || second.is("without")) return in.peek(2).is("time");
        if (!second.is("(")) return second.kind() == Token.Kind.STRING;
        int close = in.peek(3).is(",") ? 5 : 3;
        return in.peek(close).is(")") && in.peek(close + 1).kind() == Token.Kind.STRING;
    }

    DataType type() {
        in.accept("pg_catalog", ".");
        if (in.atAny(OTHERS)) throw in.unsupported("type " + in.peek().text());
        if (!in.atName()) throw in.expected("a type");
        String name = in.take().text();
        DataType type = switch (name) {
            case "bool", "boolean" -> DataType.BOOLEAN;
            case "smallint", "int2" -> DataType.SMALLINT;
            case "int", "integer", "int4" -> DataType.INTEGER;
            case "bigint", "int8" -> DataType.BIGINT;
            case "real", "float4" -> DataType.REAL;
            case "float8" -> DataType.DOUBLE;
            case "float" -> in.at("(") && modifier("float", DOUBLE_BITS) <= REAL_BITS ? DataType.REAL : DataType.DOUBLE;
            case "double" -> {
                if (!in.accept("precision")) throw unknown(name);
                yield DataType.DOUBLE;
            }
            case "numeric", "decimal", "dec" -> in.at("(") ? in.parenthesized(this::numeric) : DataType.NUMERIC;
            case "text" -> DataType.TEXT;
            case "varchar" -> varchar();
            case "character", "char" -> {
                if (!in.accept("varying")) throw in.unsupported("the blank-padded type character");
                yield varchar();
            }
            case "bytea" -> DataType.BYTEA;
            case "uuid" -> DataType.UUID;
            case "date" -> DataType.DATE;
            case "timestamp", "timestamptz" -> timestamp(name.equals("timestamptz"));
            default -> throw unknown(name);
        };
        if (in.at("[") || in.at("array")) throw in.unsupported("an array type");
        return type;
    }

    private DataType varchar() {
        return DataType.varchar(in.at("(") ? modifier("varchar", MAX_VARCHAR_LENGTH) : 0);
    }

    private DataType numeric() {
        int precision = inRange("the precision of numeric", in.integer(), 1, MAX_NUMERIC_DIGITS);
        int scale = !in.accept(",") ? 0 : in.accept("-") ? -in.integer() : in.integer();
        return DataType.numeric(
                precision, inRange("the scale of numeric", scale, -MAX_NUMERIC_DIGITS, MAX_NUMERIC_DIGITS));
    }

    private DataType timestamp(boolean zoned) {
        if (in.at("(") && in.parenthesized(in::integer) < TIMESTAMP_DIGITS) {
            throw in.unsupported("a timestamp coarser than microseconds");
        }
        if (zoned || in.accept("with", "time", "zone")) return DataType.TIMESTAMPTZ;
        in.accept("without", "time", "zone");
        return DataType.TIMESTAMP;
    }

    private int modifier(String type, int most) {
        return inRange("the size of " + type, in.parenthesized(in::integer), 1, most);
    }

    private int inRange(String what, int value, int least, int most) {
        if (value >= least && value <= most) return value;
        throw in.error(SqlState.INVALID_PARAMETER_VALUE, what + " must be between " + least + " and " + most);
    }

    private SengiException unknown(String name) {
        return in.error(SqlState.UNDEFINED_OBJECT, "type \"" + name + "\" does not exist");
    }
}
