package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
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
    private final List<Item> others = new ArrayList<>();
    private @Nullable ValueOrder hashedAs;
    private boolean stable;
    private boolean holdsNull;

    private record Item(Scalar scalar, ValueOrder order) {}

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
        Volatility own = Volatility.stableIf(body.stable);
        operands.add(value);
        return Computed.of(DataType.BOOLEAN, own, operands, body);
    }

    /** PostgreSQL gives two or more constant items one type, chosen together with the value's. */
    private static List<Scalar> unified(Scalar value, List<Scalar> items) {
        List<Scalar> voters = new ArrayList<>(List.of(value));
        items.stream().filter(InList::isFixed).forEach(voters::add);
        List<Scalar> typed = voters.stream()
                .filter(voter -> !(voter instanceof UntypedScalar))
                .toList();
        if (voters.size() < 3 || !typed.stream().allMatch(voter -> Comparisons.comparable(voter, typed.get(0))))
            return items;
        SqlType<?> common = SqlTypes.of(Coercions.common(voters, "IN"));
        return items.stream()
                .map(item -> isFixed(item) ? Coercions.convert(item, common) : item)
                .toList();
    }

    private static boolean isFixed(Scalar item) {
        return item instanceof UntypedScalar || item instanceof Constant;
    }

    private void add(Scalar item) {
        ValueOrder order = new ValueOrder(value, item);
        stable |= order.isStable();
        if (item instanceof Constant constant) {
            Object given = constant.value();
            if (given == null) {
                holdsNull = true;
                return;
            }
            // Which instant a date or timestamp is depends on the zone of each run.
            boolean known =
                    !Casts.between(SqlTypes.of(item.type()), order.type()).stable();
            if (known && hashedAs == null) hashedAs = order;
            if (known && hashedAs != null && hashedAs.type().equals(order.type())) {
                constants.add(order.rightKey(given, ZoneOffset.UTC));
                return;
            }
        }
        others.add(new Item(item, order));
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        Object sought = value.evaluate(row, context);
        if (sought == null) return null;
        if (hashedAs != null && constants.contains(hashedAs.leftKey(sought, context.timeZone()))) return true;
        boolean unknown = holdsNull;
        for (Item other : others) {
            Object item = other.scalar.evaluate(row, context);
            if (item == null) unknown = true;
            else if (other.order.compare(sought, item, context) == 0) return true;
        }
        return unknown ? null : Boolean.FALSE;
    }
}
