package dev.sengi.expression;

import static java.util.Objects.requireNonNull;

import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Orders the values of two expressions, in the type that they are compared in. */
final class ValueOrder {
    private final SqlType<Object> type;

    /** Null for a side whose values the type takes as they are. */
    private final @Nullable TypeCast leftCast;

    private final @Nullable TypeCast rightCast;
    private final boolean stable;

    /** The two must be typed and comparable. */
    ValueOrder(Scalar left, Scalar right) {
        SqlType<?> a = SqlTypes.of(left.type());
        SqlType<?> b = SqlTypes.of(right.type());
        type = requireNonNull(Casts.comparisonType(a, b)).erased();
        TypeCast fromLeft = Casts.between(a, type);
        TypeCast fromRight = Casts.between(b, type);
        leftCast = type.sharesOperatorsWith(a) ? null : fromLeft;
        rightCast = type.sharesOperatorsWith(b) ? null : fromRight;
        stable = fromLeft.stable() || fromRight.stable();
    }

    SqlType<?> type() {
        return type;
    }

    /** Whether the order depends on the session's zone. */
    boolean isStable() {
        return stable;
    }

    int compare(Object left, Object right, Context context) {
        ZoneId zone = stable ? context.timeZone() : ZoneOffset.UTC;
        Object a = converted(left, leftCast, zone);
        Object b = converted(right, rightCast, zone);
        return stable ? type.compare(a, b, zone) : type.compare(a, b);
    }

    /** Equals the {@link #rightKey} of the values that compare as equal. */
    Object leftKey(Object left, ZoneId zone) {
        return type.hashKey(converted(left, leftCast, zone), zone);
    }

    Object rightKey(Object right, ZoneId zone) {
        return type.hashKey(converted(right, rightCast, zone), zone);
    }

    private static Object converted(Object value, @Nullable TypeCast cast, ZoneId zone) {
        return cast == null ? value : cast.apply(value, zone);
    }
}
