package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StringType;
import dev.sengi.type.WholeNumberType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Conversions between the names of tables and indexes and their ids. A {@code regclass} is held as the id. */
public final class Regclass {
    private record Lookup(DataType type, Scalar operand, UnaryOperator<Object> function) implements Leaves.Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Object value = operand.evaluate(frame, context);
            return value == null ? null : function.apply(value);
        }

        @Override
        public boolean isVolatile() {
            return operand.isVolatile();
        }
    }

    private Regclass() {}

    static Term cast(Term operand, Session session) {
        Scalar given = Scalars.typed(operand.scalar());
        SqlType<?> type = SqlTypes.of(given.type());
        Scalar id;
        if (type instanceof WholeNumberType) id = Scalars.cast(given, DataType.BIGINT);
        else if (type instanceof StringType)
            id = new Lookup(DataType.BIGINT, given, name -> idOf((String) name, session));
        else throw new SengiException(SqlState.CANNOT_COERCE, "cannot cast type " + given.type() + " to regclass");
        // A name that is written out must exist, even if no row comes to ask for it.
        if (Scalars.isConstant(given)) id.evaluate(new Object[0], session::transactionTime);
        return Term.of(Term.Kind.REGCLASS, "regclass", List.of(operand), id);
    }

    /** The term as it is shown: if a {@code regclass}, the name. */
    public static Term shown(Term term, Session session) {
        if (!term.regclass()) return term;
        Scalar name = new Lookup(DataType.TEXT, term.scalar(), id -> nameOf((Long) id, session));
        return Term.of(Term.Kind.REGCLASS, "text", List.of(term), name).withRegclass(false);
    }

    private static long idOf(String text, Session session) {
        if (text.matches("\\d{1,10}")) return Long.parseLong(text);
        String name = WrittenNames.relation(text);
        CatalogObject relation = session.catalog().relation(name);
        if (relation != null) return relation.id();
        throw new SengiException(
                SqlState.UNDEFINED_TABLE, "relation \"" + SchemaNames.display(name) + "\" does not exist");
    }

    private static String nameOf(long id, Session session) {
        CatalogObject object = id == (int) id ? session.catalog().object((int) id) : null;
        if (object != null && object.kind().nameSpace() == ObjectKind.NameSpace.RELATIONS)
            return WrittenNames.write(session.catalog().visibleName(object));
        return id == 0 ? "-" : Long.toString(id);
    }
}
