package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.sql.bind.Term;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.WholeNumberType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts what an index's key is compared with into the key's own type. */
final class KeyValues {
    private KeyValues() {}

    /** As {@link #exact(List, DataType)}, for a plan that runs in the given zone. */
    static @Nullable List<Scalar> exact(List<Term> values, DataType key, ZoneId zone) {
        return exact(values, key, zone.getRules().isFixedOffset());
    }

    /** The values as keys that compare just as they do in any time zone, or null if one has no such form. */
    static @Nullable List<Scalar> exact(List<Term> values, DataType key) {
        return exact(values, key, false);
    }

    private static @Nullable List<Scalar> exact(List<Term> values, DataType key, boolean steadyClocks) {
        for (Term value : values) {
            if (steadyClocks && key.kind() == Kind.TIMESTAMP && isInstantForClock(value, key)) continue;
            if (!(value.scalar() instanceof UntypedScalar) && !isExact(value.type(), key)) return null;
        }
        List<Scalar> keys = new ArrayList<>(values.size());
        for (Term value : values) keys.add(convert(value.scalar(), key));
        return keys;
    }

    /** An array whose elements are keys that compare just as the given array's do, or null if there is none. */
    static @Nullable Scalar exactElements(Term array, DataType key) {
        if (!(array.scalar() instanceof UntypedScalar)) {
            DataType element =
                    requireNonNull(SqlTypes.of(array.type()).elementType()).type();
            if (serveAsTheyAre(element, key)) return array.scalar();
            if (!isExact(element, key)) return null;
        }
        return Scalars.cast(array.scalar(), DataType.arrayOf(SqlTypes.unlimited(key)));
    }

    /** Whether values of the type can be used as keys unconverted. */
    static boolean serveAsTheyAre(DataType value, DataType key) {
        return SqlTypes.of(key).sharesKeysWith(SqlTypes.of(value));
    }

    private static boolean isExact(DataType value, DataType key) {
        return serveAsTheyAre(value, key) || Scalars.comparisonType(key, value).equals(SqlTypes.unlimited(key));
    }

    /** Where the clocks change, one instant may equal two of their readings, or none. */
    static boolean isInstantForClock(Term value, DataType key) {
        return (key.kind() == Kind.TIMESTAMP || key.kind() == Kind.DATE)
                && value.type().kind() == Kind.TIMESTAMPTZ;
    }

    /** An inclusive bound for a key that {@link #isInstantForClock is compared with an instant}. */
    static Scalar clockBound(Term instant, DataType key, boolean upper) {
        return convert(Scalars.clockBound(instant.scalar(), upper), key);
    }

    /**
     * A key next to the value, with none between the two, or null if there is no sure way to one. It serves as an
     * inclusive bound, with the condition tested afterwards.
     */
    static @Nullable Scalar nearby(Term value, DataType key) {
        if (isInstantForClock(value, key)) return null;
        boolean rounds = key.kind() == Kind.DATE || (key.kind() == Kind.REAL && isInteger(value.type()));
        return rounds ? convert(value.scalar(), key) : null;
    }

    private static Scalar convert(Scalar value, DataType key) {
        if (!(value instanceof UntypedScalar) && serveAsTheyAre(value.type(), key)) return value;
        return Scalars.cast(value, isInteger(key) ? DataType.BIGINT : SqlTypes.unlimited(key));
    }

    static boolean isInteger(DataType type) {
        return SqlTypes.of(type) instanceof WholeNumberType;
    }
}
