package dev.sengi.type;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Finds the casts between types, and the type in which two are compared. */
public final class Casts {
    private Casts() {}

    /** The cast that one of the two declares; failing that, the one through text that PostgreSQL gives every type. */
    public static @Nullable TypeCast find(SqlType<?> from, SqlType<?> to) {
        if (from.equals(to)) return TypeCast.RELABEL;
        TypeCast declared = to.castFrom(from);
        if (declared == null) declared = from.castTo(to);
        if (declared != null) return declared;
        boolean toText = to.category() == TypeCategory.STRING;
        if (!toText && from.category() != TypeCategory.STRING) return null;
        SqlType<Object> source = from.erased();
        return new TypeCast(
                toText ? TypeCast.Level.ASSIGNMENT : TypeCast.Level.EXPLICIT,
                from.hasStableText() || to.hasStableText(),
                (value, zone) -> to.parse(source.format(value, zone), zone));
    }

    /** A cast that is known to exist. */
    public static TypeCast between(SqlType<?> from, SqlType<?> to) {
        return requireNonNull(find(from, to));
    }

    public static boolean exists(SqlType<?> from, SqlType<?> to, TypeCast.Level level) {
        TypeCast cast = find(from, to);
        return cast != null && cast.level().compareTo(level) <= 0;
    }

    public static boolean isImplicit(SqlType<?> from, SqlType<?> to) {
        return exists(from, to, TypeCast.Level.IMPLICIT);
    }

    /** The type in which {@code =} and {@code <} work on values of the two, or null if they cannot be compared. */
    public static @Nullable SqlType<?> comparisonType(SqlType<?> left, SqlType<?> right) {
        SqlType<?> a = left.operandType();
        SqlType<?> b = right.operandType();
        if (!a.isOrdered() || !b.isOrdered()) return null;
        if (a.equals(b)) return a;
        if (a.elementType() != null && b.elementType() != null) return null;
        SqlType<?> declared = left.comparisonTypeWith(right);
        if (declared == null) declared = right.comparisonTypeWith(left);
        if (declared != null) return declared;
        if (isImplicit(a, b)) return b;
        return isImplicit(b, a) ? a : null;
    }
}
