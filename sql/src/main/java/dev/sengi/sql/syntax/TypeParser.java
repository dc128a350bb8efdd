package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the names of types, with their aliases and modifiers. */
final class TypeParser {

    private static final int REAL_BITS = 24;
    private static final int DOUBLE_BITS = 53;

    /** The first words of the names that have a grammar of their own. */
    private static final Set<String> KEYWORDS = Words.set("double character char nchar national");

    private static final Set<String> OTHERS = Words.set("""
            bit box circle daterange int4range int8range line lseg macaddr
            money numrange path point polygon regconfig regoper regoperator timetz tsquery
            tsrange tstzrange tsvector varbit xml""");

    private final Tokens in;

    TypeParser(Tokens in) {
        this.in = in;
    }

    /** Whether a type comes next, followed by a string: {@code date '2024-01-01'}. */
    boolean atTypedLiteral() {
        if (in.atName() && in.peek(1).kind() == Token.Kind.STRING) return true;
        if (!in.atAny(KEYWORDS) && !atListedType() && !in.atAny(OTHERS)) return false;
        Token second = in.peek(1);
        if (in.at("double", "precision") || second.is("varying")) return true;
        if (second.is("with") || second.is("without")) return in.peek(2).is("time");
        if (!second.is("(")) return second.kind() == Token.Kind.STRING;
        if (in.peek(3).is(")") && (in.peek(4).is("with") || in.peek(4).is("without")))
            return in.peek(5).is("time");
        int close = in.peek(3).is(",") ? 5 : 3;
        return in.peek(close).is(")") && in.peek(close + 1).kind() == Token.Kind.STRING;
    }

    DataType type() {
        if (isName(0, "pg_catalog") && in.peek(1).is(".")) {
            in.take();
            in.take();
        }
        boolean qualified = in.peek(1).is(".");
        if (qualified && isName(2, "citext")) {
            // An extension's type is named with the schema into which it was installed.
            in.take();
            in.take();
        } else if (qualified || (in.atName() && !isBuiltIn(in.peek().text())))
            return ArraySyntax.typeSuffix(in, userType());
        if (in.atAny(OTHERS) && !atListedType())
            throw in.unsupported("type " + in.peek().text());
        if (!in.atName()) throw in.expected("a type");
        boolean quoted = in.at(Token.Kind.QUOTED_NAME);
        String name = in.take().text();
        if (quoted && name.equals("char")) return ArraySyntax.typeSuffix(in, SqlTypes.BYTE_CHAR.type());
        DataType type = switch (name) {
            case "float" -> in.at("(") && modifier("float", DOUBLE_BITS) <= REAL_BITS ? DataType.REAL : DataType.DOUBLE;
            case "double" -> {
                if (!in.accept("precision")) throw unknown(name);
                yield DataType.DOUBLE;
            }
            case "character", "char", "nchar", "national" -> {
                if (name.equals("national") && !in.accept("char")) in.expect("character");
                if (in.accept("varying")) yield withModifiers(SqlTypes.VARCHAR);
                yield in.at("(") ? withModifiers(SqlTypes.BPCHAR) : DataType.character(1);
            }

            case "time", "timestamp", "interval" -> TimeSyntax.type(in, name);
            default -> {
                SqlType<?> listed = SqlTypes.named(name);
                SqlType<?> element = elementNamedBy(name);
                if (element != null) yield element.arrayType().type();
                if (listed == null) throw unknown(name);
                yield withModifiers(listed);
            }
        };
        return ArraySyntax.typeSuffix(in, type);
    }

    /** Whether that name, quoted or not, stands so far ahead. */
    private boolean isName(int distance, String name) {
        Token token = in.peek(distance);
        return token.is(name)
                || (token.kind() == Token.Kind.QUOTED_NAME && token.text().equals(name));
    }

    private static boolean isBuiltIn(String name) {
        return SqlTypes.named(name) != null
                || elementNamedBy(name) != null
                || KEYWORDS.contains(name)
                || OTHERS.contains(name)
                || name.equals("float");
    }

    /** In the catalog, an array type has the name of its elements' after an underscore. */
    private static @Nullable SqlType<?> elementNamedBy(String name) {
        SqlType<?> element = name.startsWith("_") ? SqlTypes.named(name.substring(1)) : null;
        return element != null && name.equals("_" + element.internalName()) ? element : null;
    }

    private DataType userType() {
        int start = in.peek().start();
        String name = in.qualifiedName();
        DataType type = in.types.find(name);
        if (type == null) {
            MissingFeatures.refuseType(in, name);
            throw unknown(SchemaNames.display(name));
        }
        // Each mention is an object of its own, so that a view can tell where it stands.
        DataType mention = new DataType(type.kind(), 0, 0, type.detail());
        in.located(start, mention);
        return mention;
    }

    private boolean atListedType() {
        return in.peek().is(in.peek().text()) && SqlTypes.named(in.peek().text()) != null;
    }

    private DataType withModifiers(SqlType<?> type) {
        if (type.modifierNames().isEmpty() || !in.at("(")) return type.type();
        return in.parenthesized(() -> {
            List<Integer> modifiers = new ArrayList<>(List.of(in.integer()));
            while (modifiers.size() < type.modifierNames().size() && in.accept(","))
                modifiers.add(in.accept("-") ? -in.integer() : in.integer());
            try {
                return type.withModifiers(modifiers);
            } catch (SengiException outOfRange) {
                throw in.error(outOfRange.sqlState(), String.valueOf(outOfRange.getMessage()));
            }
        });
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
