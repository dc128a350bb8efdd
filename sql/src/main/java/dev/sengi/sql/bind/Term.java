package dev.sengi.sql.bind;

import dev.sengi.expression.Functions;
import dev.sengi.expression.Quantified;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.Subscripts;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.CatalogFunctions;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import dev.sengi.type.VarcharType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A bound expression: its compiled form, and its shape, by which it is matched with index keys, predicates and group
 * keys. Terms are equal when their shapes are.
 *
 * @param name what tells it from others of its kind with the same operands
 * @param slots the slots of the frame that it reads; never changed
 */
public record Term(Kind kind, Object name, List<Term> operands, Scalar scalar, BitSet slots) {
    public enum Kind {
        /** Named by a {@link Source.ColumnId}. */
        COLUMN,
        /** A constant, a parameter or the like, named by its text. */
        LEAF,
        CALL,
        /** Named by its type. */
        CAST,
        AGGREGATE,
        SET_CALL,
        WINDOW_CALL,
        /** Named by its operator. Its operands are the values of the left row, and then those of the right. */
        ROW_COMPARISON,
        /** The call of a stored function. */
        ROUTINE,
        /** Makes a record, or takes a field of one. */
        RECORD,
        /** Its operands are the outer columns that it reads. */
        SUBQUERY,
        /** Its operands are the values sought, and last a {@link #SUBQUERY} whose scalar is the first output. */
        IN_SUBQUERY
    }

    private static final Map<String, String> ALIASES = Map.of("!=", "<>", "trim", "btrim", "substring", "substr");
    private static final int SHOWN_OPERANDS = 6;

    /** A term that reads just what its operands do. */
    static Term of(Kind kind, Object name, List<Term> operands, Scalar scalar) {
        return new Term(kind, name, operands, scalar, slotsOf(operands));
    }

    public static BitSet slotsOf(List<Term> terms) {
        BitSet slots = new BitSet();
        for (Term term : terms) slots.or(term.slots);
        return slots;
    }

    /** A term whose value some node has put in a slot. */
    static Term inSlot(Kind kind, Object name, List<Term> operands, Scalar scalar, int slot) {
        BitSet slots = new BitSet();
        slots.set(slot);
        return new Term(kind, name, operands, scalar, slots);
    }

    public static Term constant(@Nullable DataType type, @Nullable String text) {
        return constant(type, text, ZoneOffset.UTC);
    }

    public static Term constant(@Nullable DataType type, @Nullable String text, ZoneId zone) {
        String shown = text == null ? "null" : type == null ? "'" + text.replace("'", "''") + "'" : text;
        return of(
                Kind.LEAF,
                shown,
                List.of(),
                type != null && text == null ? Scalars.constant(type, null) : Scalars.literal(type, text, zone));
    }

    public static Term call(String function, List<Term> operands) {
        List<Scalar> arguments = scalars(operands);
        if (function.equals("is null") || function.equals("is not null"))
            arguments = arguments.stream().map(Leaves::carried).toList();
        boolean builtIn = Quantified.isQuantified(function) || Functions.BUILT_IN.exists(function);
        Scalar call = builtIn ? Scalars.call(function, arguments) : CatalogFunctions.call(function, arguments);
        return of(
                Kind.CALL,
                ALIASES.getOrDefault(function, function),
                operands.stream().map(Term::asRead).toList(),
                call);
    }

    /** Names a string that was read as an instant by that instant, since the same text is another in another zone. */
    private Term asRead() {
        Object instant = kind == Kind.LEAF ? Scalars.instantOf(scalar) : null;
        return instant == null ? this : of(kind, "'" + Values.toText(instant) + "'", operands, scalar);
    }

    public static Term call(String function, Term... operands) {
        return call(function, List.of(operands));
    }

    public static @Nullable Scalar scalarOf(@Nullable Term term) {
        return term == null ? null : term.scalar;
    }

    public static List<Scalar> scalars(List<Term> terms) {
        List<Scalar> scalars = new ArrayList<>(terms.size());
        for (Term term : terms) scalars.add(term.scalar);
        return scalars;
    }

    /** The two sides of an equality, converted so that equal values give equal keys. */
    public static List<Scalar> comparable(Scalar left, Scalar right) {
        DataType type = Scalars.comparisonType(
                left instanceof UntypedScalar
                        ? right.type()
                        : Scalars.typed(left).type(),
                right.type());
        return List.of(Scalars.coerce(left, type, "="), Scalars.coerce(right, type, "="));
    }

    Term cast(DataType target) {
        Scalar cast = Scalars.cast(scalar, target);
        if (isCall(Subscripts.CONSTRUCTOR) && operands.isEmpty())
            return of(Kind.LEAF, "'{}'::" + target, operands, cast);
        // A cast that changes no value leaves the shape alone, so that it hides no column from an index.
        boolean same =
                (type().equals(target) || (SqlTypes.of(type()) instanceof VarcharType && target.equals(DataType.TEXT)));
        return same ? with(cast) : of(Kind.CAST, target, List.of(asRead()), cast);
    }

    /** The same shape, computed another way. */
    public Term with(Scalar other) {
        return new Term(kind, name, operands, other, slots);
    }

    /** As text, if it is still untyped. */
    public Term typed() {
        return with(Scalars.typed(scalar));
    }

    /** This term with each part that equals a key replaced by that key's value. */
    public Term replace(Map<Term, Term> replacements) {
        Term whole = replacements.get(this);
        if (whole != null) return whole;
        if (kind == Kind.CAST) return operand(0).replace(replacements).cast((DataType) name);
        if (kind != Kind.CALL) return this;
        return call(
                (String) name,
                operands.stream().map(operand -> operand.replace(replacements)).toList());
    }

    public DataType type() {
        return scalar.type();
    }

    public Term operand(int index) {
        return operands.get(index);
    }

    public boolean isCall(String function) {
        return kind == Kind.CALL && name.equals(function);
    }

    public boolean contains(Kind sought) {
        if (kind == sought) return true;
        for (Term operand : operands) {
            if (operand.contains(sought)) return true;
        }
        return false;
    }

    /** The parts of that kind in the terms, each before those around it. */
    public static Set<Term> partsOf(Collection<Term> terms, Kind sought) {
        Set<Term> found = new LinkedHashSet<>();
        for (Term term : terms) term.collect(sought, found);
        return found;
    }

    private void collect(Kind sought, Set<Term> found) {
        for (Term operand : operands) operand.collect(sought, found);
        if (kind == sought) found.add(this);
    }

    /** Whether it is made of constants and parameters alone, and so has one value for a whole run. */
    public boolean isFixed() {
        return slots.isEmpty() && !scalar.isVolatile() && !contains(Kind.SUBQUERY);
    }

    /** Whether it reads some of the given slots, and no others. */
    public boolean readsOnly(BitSet allowed) {
        for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
            if (!allowed.get(slot)) return false;
        }
        return !slots.isEmpty();
    }

    /** The conditions that are all true exactly when this one is. */
    public List<Term> conjuncts() {
        if (isCall("between") && !scalar.isVolatile()) {
            return List.of(call(">=", operand(0), operand(1)), call("<=", operand(0), operand(2)));
        }
        List<Term> all = new ArrayList<>();
        if (!isCall("and")) all.add(with(Scalars.condition(scalar, "WHERE")));
        else for (Term operand : operands) all.addAll(operand.conjuncts());
        return all;
    }

    private boolean isOfLikeType(Term other) {
        return SqlTypes.of(type())
                .operandType()
                .equals(SqlTypes.of(other.type()).operandType());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Term term) || kind != term.kind || !name.equals(term.name)) return false;
        if (operands.size() != term.operands.size() || !isOfLikeType(term)) return false;
        for (int i = 0; i < operands.size(); i++) {
            if (!operand(i).equals(term.operand(i))) return false;
        }
        return true;
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + operands.hashCode();
    }

    /** The term as {@code explain} shows it. */
    @Override
    public String toString() {
        if (kind == Kind.COLUMN || kind == Kind.LEAF || kind == Kind.SUBQUERY) return name.toString();
        if (kind == Kind.IN_SUBQUERY && operands.size() > 2)
            return "(" + join(operands.subList(0, operands.size() - 1), ", ") + ") in " + operand(operands.size() - 1);
        if (kind == Kind.ROW_COMPARISON) {
            int length = operands.size() / 2;
            return "(" + join(operands.subList(0, length), ", ") + ") " + name + " ("
                    + join(operands.subList(length, 2 * length), ", ") + ")";
        }
        List<String> parts = new ArrayList<>();
        for (Term operand : operands.subList(0, Math.min(operands.size(), SHOWN_OPERANDS))) {
            parts.add(operand.isOperator() ? "(" + operand + ")" : operand.toString());
        }
        if (operands.size() > SHOWN_OPERANDS) parts.add("... " + (operands.size() - SHOWN_OPERANDS) + " more");
        if (kind == Kind.CAST) return parts.get(0) + "::" + name;
        if (!isOperator()) return name + "(" + String.join(", ", parts) + ")";
        if (parts.size() == 1)
            return name.toString().startsWith("is ") ? parts.get(0) + " " + name : name + " " + parts.get(0);
        if (!isCall("in") && !isCall("not in")) return String.join(" " + name + " ", parts);
        return parts.get(0) + " " + name + " (" + String.join(", ", parts.subList(1, parts.size())) + ")";
    }

    private boolean isOperator() {
        return kind == Kind.IN_SUBQUERY
                || (kind == Kind.CALL && name.toString().matches("\\W+|and|or|not|is .*|(not )?(in|i?like)"));
    }

    public static String join(List<Term> terms, String separator) {
        return terms.stream()
                .map(term -> term.isCall("or") ? "(" + term + ")" : term.toString())
                .collect(Collectors.joining(separator));
    }
}
