package dev.sengi.expression;

import dev.sengi.expression.Computed.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Casts;
import dev.sengi.type.Times;
import dev.sengi.type.Types;
import dev.sengi.type.Values;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code value in (item, ...)}. Constant items are looked up in a hash set, and the others compared in turn. */
final class InList implements Computed.Body {
    private final Scalar value;
    private final Set<Object> constants = new HashSet<>();
    private final List<Scalar> others = new ArrayList<>();
    private @Nullable Kind hashedAs;
    private boolean holdsNull;

    private InList(Scalar value, List<Scalar> items) {
        this.value = value;
        for (Scalar item : items) add(item);
    }

    static Scalar of(Scalar given, List<Scalar> givenItems) {
        List<Scalar> items = unified(given, givenItems);
        Scalar first = items.get(0);
        if (given instanceof UntypedScalar
                && items.stream().anyMatch(item -> !item.type().equals(first.type()))) {
            return Logic.chain(
                    "or",
                    items.stream()
                            .map(item -> Comparisons.compare("=", given, item))
                            .toList());
        }
        Scalar value = Coercions.beside(given, first);
        List<Scalar> operands = new ArrayList<>();
        for (Scalar item : items) operands.add(Comparisons.against("=", value, item));
        InList body = new InList(value, operands);
        Volatility own = Comparisons.volatility(value, operands);
        operands.add(value);
        return Computed.of(DataType.BOOLEAN, own, operands, body);
    }

    /** PostgreSQL gives two or more constant items one type, chosen together with the value's. */
    private static List<Scalar> unified(Scalar value, List<Scalar> items) {
        List<Scalar> voters = new ArrayList<>(List.of(value));
        items.stream().filter(InList::isFixed).forEach(voters::add);
        List<Kind> kinds = voters.stream()
                .filter(voter -> !(voter instanceof UntypedScalar))
                .map(voter -> voter.type().kind())
                .toList();
        if (voters.size() < 3 || !kinds.stream().allMatch(kind -> Types.sameFamily(kind, kinds.get(0)))) return items;
        Kind common = Coercions.common(voters, "IN").kind();
        return items.stream()
                .map(item -> isFixed(item) ? Coercions.toKind(item, common) : item)
                .toList();
    }

    private static boolean isFixed(Scalar item) {
        return item instanceof UntypedScalar || item instanceof Constant;
    }

    private void add(Scalar item) {
        if (item instanceof Constant constant) {
            Object given = constant.value();
            if (given == null) {
                holdsNull = true;
                return;
            }
            Kind kind = Types.operatorKind(value.type().kind(), item.type().kind());
            // Which instant a date or timestamp is depends on the zone of each run.
            boolean known = kind != Kind.TIMESTAMPTZ || given instanceof Instant;
            if (known && hashedAs == null) hashedAs = kind;
            if (known && hashedAs == kind) {
                constants.add(key(given, kind, ZoneOffset.UTC));
                return;
            }
        }
        others.add(item);
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        Object sought = value.evaluate(row, context);
        if (sought == null) return null;
        if (hashedAs != null && constants.contains(key(sought, hashedAs, context.timeZone()))) return true;
        boolean unknown = holdsNull;
        for (Scalar other : others) {
            Object item = other.evaluate(row, context);
            if (item == null) unknown = true;
            else if (Comparisons.order(sought, item, context) == 0) return true;
        }
        return unknown ? null : Boolean.FALSE;
    }

    private static Object key(Object item, Kind kind, ZoneId zone) {
        if (kind == Kind.TIMESTAMPTZ) return Times.instant(item, zone);
        if (kind.valueClass().isInstance(item) && !Types.isTime(kind)) return Values.hashKey(item);
        return Types.isTime(kind) ? Times.inUtc(item) : Values.hashKey(Casts.convert(item, kind));
    }
}
