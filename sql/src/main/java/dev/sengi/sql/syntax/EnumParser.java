package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import java.util.List;
import java.util.function.Consumer;

/** Reads the statements about enum types and their casts. */
final class EnumParser {
    private final Tokens in;

    EnumParser(Tokens in) {
        this.in = in;
    }

    Statement create() {
        String name = in.qualifiedName();
        if (!in.accept("as", "enum")) throw in.unsupported("a type that is no enum");
        List<String> labels = in.parenthesized(() -> in.at(")") ? List.of() : in.list(in::string));
        return new Statement.Define(
                "CREATE TYPE", List.of(), session -> session.objects().createEnum(name, labels));
    }

    /** The rest of {@code alter type}, where it is not what any object can be told. */
    Consumer<Session> alter(String name) {
        if (in.accept("rename", "value")) {
            String label = in.string();
            in.expect("to");
            String newLabel = in.string();
            return session -> session.objects().renameEnumLabel(name, label, newLabel);
        }
        in.expect("add", "value");
        boolean ifNotExists = in.accept("if", "not", "exists");
        String label = in.string();
        boolean before = in.accept("before");
        String neighbour = before || in.accept("after") ? in.string() : null;
        return session -> session.objects().addEnumLabel(name, label, neighbour, before, ifNotExists);
    }

    Statement createCast() {
        List<DataType> ends = castEnds();
        if (!in.accept("with", "inout")) throw in.unsupported("a cast that is not WITH INOUT");
        boolean assignment = in.accept("as", "assignment");
        boolean implicit = !assignment && in.accept("as", "implicit");
        return new Statement.Define(
                "CREATE CAST",
                List.of(),
                session -> session.objects().createCast(ends.get(0), ends.get(1), assignment, implicit));
    }

    Statement dropCast() {
        boolean ifExists = in.accept("if", "exists");
        List<DataType> ends = ifExists ? castEndsIfKnown() : castEnds();
        SchemaParser.cascade(in);
        return new Statement.Define("DROP CAST", List.of(), session -> {
            if (ends.isEmpty() || session.objects().dropCast(ends.get(0), ends.get(1)) || ifExists) return;
            throw new SengiException(
                    SqlState.UNDEFINED_OBJECT,
                    "cast from type " + ends.get(0) + " to type " + ends.get(1) + " does not exist");
        });
    }

    private List<DataType> castEndsIfKnown() {
        try {
            return castEnds();
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.UNDEFINED_OBJECT)) throw e;
            while (!in.atStatementEnd()) in.take();
            return List.of();
        }
    }

    private List<DataType> castEnds() {
        return in.parenthesized(() -> {
            DataType from = new TypeParser(in).type();
            in.expect("as");
            return List.of(from, new TypeParser(in).type());
        });
    }
}
