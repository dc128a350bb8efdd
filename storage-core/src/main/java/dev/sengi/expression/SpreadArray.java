package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The argument {@code variadic array}, whose elements are the arguments of a function's last parameter. */
public record SpreadArray(Scalar array) implements Scalar {
    public static final String NAME = "variadic";

    static void declare(Functions functions) {
        functions.specialForm(NAME, 1, 1, a -> new SpreadArray(a.get(0)));
    }

    /** A call whose last argument this is. A null array gives null, except that PostgreSQL's {@code format} takes it for an empty one. */
    Scalar call(Functions functions, String name, List<Scalar> arguments) {
        int fixed = arguments.size() - 1;
        boolean untyped = array instanceof UntypedScalar;
        if (!untyped && SqlTypes.of(array.type()).elementType() == null) throw notAnArray();
        List<Scalar> sample = new ArrayList<>(arguments);
        sample.set(
                fixed,
                Scalars.column(
                        fixed,
                        untyped
                                ? DataType.TEXT
                                : ArrayFunctions.elementTypeOf(array).type()));
        ResolvedCall resolved = functions.resolve(name, sample);
        Signature signature = resolved.signature();
        if (!signature.variadic() || signature.parameters().size() != arguments.size())
            throw CallErrors.undefined(name, arguments);
        if (untyped && signature.parameterAt(fixed) == PseudoType.ANY) throw notAnArray();
        DataType each = resolved.arguments().get(fixed).type();
        List<Scalar> operands = new ArrayList<>(resolved.arguments());
        operands.set(fixed, Coercions.convert(array, SqlTypes.of(each).arrayType()));
        return Computed.of(resolved.type(), signature.volatility(), operands, (row, context) -> {
            Object given = operands.get(fixed).evaluate(row, context);
            if (given == null && !name.equals("format")) return null;
            List<?> elements = given == null ? List.of() : (List<?>) given;
            List<Scalar> spread = new ArrayList<>(operands.subList(0, fixed));
            for (Object element : elements) spread.add(new Constant(each, element));
            return new ResolvedCall(signature, spread, resolved.type())
                    .toScalar()
                    .evaluate(row, context);
        });
    }

    private static SengiException notAnArray() {
        return new SengiException(SqlState.DATATYPE_MISMATCH, "VARIADIC argument must be an array");
    }

    @Override
    public DataType type() {
        return array.type();
    }

    /** Only what cannot spread its last argument, such as an aggregate, comes to evaluate it. */
    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        throw TypeErrors.unsupported("VARIADIC is not supported in this call");
    }

    @Override
    public boolean isImmutable() {
        return array.isImmutable();
    }

    @Override
    public boolean isVolatile() {
        return array.isVolatile();
    }
}
