package dev.sengi.sql.syntax;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import java.util.List;
import java.util.Map;

/** A failure that knows which node of its statement is at fault, so that whoever has the text can point at it. */
public final class NodeException extends SengiException {
    private static final long serialVersionUID = 1L;

    private final transient Object node;

    private NodeException(SengiException failure, Object node) {
        super(failure.sqlState(), String.valueOf(failure.getMessage()), failure.getCause());
        this.node = node;
        setStackTrace(failure.getStackTrace());
        withFieldsOf(failure);
    }

    /** Blames the node for a wrong name, type or literal, unless a node inside it has been blamed already. */
    public static SengiException at(Object node, SengiException failure) {
        if (failure.getClass() != SengiException.class) return failure;
        if (failure.sqlState().startsWith("42")) return new NodeException(failure, node);
        if (!failure.sqlState().startsWith("22")) return failure;
        List<Expr> operands = node instanceof Expr.Operator operator
                ? operator.operands()
                : node instanceof Expr.Cast cast ? List.of(cast.operand()) : List.of();
        List<Expr> literals = operands.stream()
                .filter(each -> each instanceof Expr.Constant constant && constant.type() == null)
                .toList();
        return literals.size() == 1 ? new NodeException(failure, literals.get(0)) : failure;
    }

    /** Gives the failure its position, if the node is one of this text's. */
    public void locate(String sql, Map<Object, Integer> positions) {
        Integer offset = positions.get(node);
        if (offset != null) with(ErrorField.POSITION, Integer.toString(1 + sql.codePointCount(0, offset)));
    }
}
