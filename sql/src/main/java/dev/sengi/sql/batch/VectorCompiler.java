package dev.sengi.sql.batch;

import dev.sengi.expression.Composite;
import dev.sengi.expression.Operator;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.DoubleType;
import dev.sengi.type.LongForm;
import dev.sengi.type.NumericType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TextType;
import dev.sengi.type.VarcharType;
import dev.sengi.type.WholeNumberType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each part of an expression a loop over columns if there is one, and else has it evaluated row by row. */
final class VectorCompiler {
    private final Evaluator evaluator;
    private final BatchRun run;

    VectorCompiler(Evaluator evaluator) {
        this.evaluator = evaluator;
        run = evaluator.lane.run;
    }

    VectorExpression compile(Scalar scalar) {
        int column = columnOf(scalar);
        if (column >= 0) return (batch, rows) -> batch.column(column);
        BatchRun.Inputs inputs = run.inputsOf(scalar);
        if (isInvariant(inputs)) return new Invariant(evaluator, scalar, inputs.needsSession(), false);
        Operator operator = scalar instanceof Composite call ? call.operator() : null;
        VectorExpression loop = operator == null ? null : loopFor(operator, ((Composite) scalar).operands(), scalar);
        if (loop != null) return loop;
        if (inputs.needsSession()) evaluator.lane.needSession();
        return new RowEvaluation(evaluator, scalar, inputs.places());
    }

    private int columnOf(Scalar scalar) {
        Place place = run.placeOf(scalar);
        return place == null ? -1 : evaluator.layout.indexOf(place);
    }

    private boolean isInvariant(BatchRun.Inputs inputs) {
        return evaluator.layout.stream().noneMatch(place -> place.serves(inputs.places()));
    }

    private boolean isInvariant(Scalar scalar) {
        return isInvariant(run.inputsOf(scalar));
    }

    private static SqlType<?> typeOf(Scalar scalar) {
        return SqlTypes.of(scalar.type());
    }

    private @Nullable VectorExpression loopFor(Operator operator, List<Scalar> operands, Scalar whole) {
        Scalar first = operands.get(0);
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER -> arithmetic(operator, first, operands.get(1), whole);
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> comparison(operator, first, operands.get(1));
            case BETWEEN -> between(first, operands.get(1), operands.get(2));
            case AND, OR -> VectorLogic.junction(operator == Operator.OR, evaluator.compile(operands));
            case NOT -> VectorLogic.not(compile(first));
            case IS_NULL, IS_NOT_NULL ->
                isShort(first) ? VectorLogic.nullTest(compile(first), operator == Operator.IS_NULL) : null;
            case CASE, COALESCE -> new Branching(typeOf(whole), evaluator.compile(operands), operator == Operator.CASE);
            case CAST -> cast(first, typeOf(whole));
        };
    }

    /** Whether a column of its values takes little new memory. A test of any other is better done a row at a time. */
    private boolean isShort(Scalar scalar) {
        if (LongForm.of(typeOf(scalar)) != null || columnOf(scalar) >= 0 || isInvariant(scalar)) return true;
        return scalar instanceof Composite call
                && call.operator() == Operator.CAST
                && isShort(call.operands().get(0));
    }

    private @Nullable VectorExpression arithmetic(Operator operator, Scalar left, Scalar right, Scalar whole) {
        LongForm form = LongForm.of(typeOf(whole));
        if (form == null || form != LongForm.of(typeOf(left)) || form != LongForm.of(typeOf(right))) return null;
        if (form == LongForm.NUMERIC && (operator == Operator.DIVIDE || operator == Operator.REMAINDER)) return null;
        return new VectorArithmetic(evaluator, operator, operand(left), operand(right), typeOf(whole));
    }

    private StrictOperation.Operand operand(Scalar scalar) {
        return new StrictOperation.Operand(compile(scalar), scalar.type());
    }

    private @Nullable VectorExpression comparison(Operator operator, Scalar left, Scalar right) {
        DataType common = Scalars.comparisonType(left.type(), right.type());
        if (ColumnVector.holdsAsUtf8(typeOf(left)) && ColumnVector.holdsAsUtf8(typeOf(right))) {
            if (!isShort(left) || !isShort(right)) return null;
            return new TextComparison(evaluator, operator, textOperand(left), textOperand(right), common);
        }
        if (LongForm.of(typeOf(left)) == null || LongForm.of(typeOf(right)) == null) return null;
        if (!common.equals(DataType.DOUBLE))
            return new LongComparison(evaluator, operator, operand(left), operand(right));
        // A cast may fail, and the comparison itself casts only once neither side is null.
        if (typeOf(left) instanceof NumericType || (typeOf(right) instanceof NumericType && !Scalars.isConstant(right)))
            return null;
        Scalar converted = Scalars.cast(right, common);
        return Scalars.constantFailure(converted) != null
                ? null
                : new LongComparison(evaluator, operator, operand(Scalars.cast(left, common)), operand(converted));
    }

    private StrictOperation.Operand textOperand(Scalar scalar) {
        BatchRun.Inputs inputs = run.inputsOf(scalar);
        if (!isInvariant(inputs)) return operand(scalar);
        return new StrictOperation.Operand(
                new Invariant(evaluator, scalar, inputs.needsSession(), true), scalar.type());
    }

    private @Nullable VectorExpression between(Scalar value, Scalar low, Scalar high) {
        if (columnOf(value) < 0 || !Scalars.isConstant(low) || !Scalars.isConstant(high)) return null;
        return compile(Scalars.call("and", Scalars.call(">=", value, low), Scalars.call("<=", value, high)));
    }

    private @Nullable VectorExpression cast(Scalar operand, SqlType<?> to) {
        SqlType<?> from = typeOf(operand);
        if (from instanceof VarcharType && to instanceof TextType) return compile(operand);
        boolean widens = from instanceof WholeNumberType whole
                && (to instanceof NumericType
                        || to instanceof DoubleType
                        || (to instanceof WholeNumberType wider && wider.max() >= whole.max()));
        return widens ? VectorArithmetic.widening(compile(operand), to) : null;
    }
}
