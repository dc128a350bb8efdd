package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.PseudoType;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.RecordFields;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The type of a parameter, a result or a variable: an ordinary one, the row of a relation, or a pseudo-type. */
public record RoutineType(
        @Nullable DataType plain, int relationId, @Nullable String pseudo) {
    public static final RoutineType VOID = pseudo("void");
    public static final RoutineType RECORD = pseudo("record");
    public static final RoutineType TRIGGER = pseudo("trigger");

    static RoutineType pseudo(String name) {
        return new RoutineType(null, 0, name);
    }

    public static RoutineType of(DataType type) {
        return new RoutineType(type, 0, null);
    }

    /** Reads a type's name, a relation's, {@code table%rowtype} or {@code table.column%type}. */
    public static RoutineType read(String written, Session session) {
        List<Token> tokens = ViewSource.tokensOf(written);
        int size = tokens.size();
        if (size > 2 && tokens.get(size - 2).is("%")) {
            List<String> parts = tokens.subList(0, size - 2).stream()
                    .filter(token -> !token.is("."))
                    .map(Token::text)
                    .toList();
            if (tokens.get(size - 1).is("rowtype")) return rowOf(parts, session);
            if (!tokens.get(size - 1).is("type") || parts.size() < 2)
                throw new SengiException(SqlState.SYNTAX_ERROR, "invalid type name \"" + written + "\"");
            RecordFields fields = (RecordFields) requireNonNull(rowOf(parts.subList(0, parts.size() - 1), session)
                    .type(session.catalog())
                    .detail());
            int index = fields.names().indexOf(parts.get(parts.size() - 1));
            if (index < 0) throw AliasNames.missing(SqlState.UNDEFINED_COLUMN, "column", String.join(".", parts));
            return of(fields.types().get(index));
        }
        RoutineType named = pseudo(
                size == 1 || (size == 3 && tokens.get(0).is("pg_catalog"))
                        ? tokens.get(size - 1).text()
                        : "");
        if (named.equals(VOID) || named.equals(RECORD) || named.equals(TRIGGER) || named.polymorphic() != null)
            return named;
        if (named.equals(pseudo("event_trigger")))
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "event triggers are not supported");
        List<RoutineType> rows = new ArrayList<>();
        DataType type = Parser.parseType(written, name -> {
            DataType own = session.catalog().type(name);
            RoutineType row = own == null ? rowOf(name, session) : null;
            if (row == null) return own;
            rows.add(row);
            return SqlTypes.ENUM.type();
        });
        if (rows.isEmpty()) return of(type);
        if (type.isArray())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "an array of rows is not supported");
        return rows.get(0);
    }

    private static RoutineType rowOf(List<String> parts, Session session) {
        RoutineType row = parts.isEmpty() || parts.size() > 2
                ? null
                : rowOf(parts.size() == 1 ? parts.get(0) : SchemaNames.qualify(parts.get(0), parts.get(1)), session);
        if (row == null) throw AliasNames.missing(SqlState.UNDEFINED_TABLE, "relation", String.join(".", parts));
        return row;
    }

    private static @Nullable RoutineType rowOf(String name, Session session) {
        SystemTable system = SystemCatalog.find(session, name);
        if (system != null) return of(recordOf(system.columns()));
        CatalogObject relation = session.catalog().relation(name);
        boolean hasRows =
                relation != null && (relation.kind() == ObjectKind.TABLE || relation.kind() == ObjectKind.VIEW);
        return relation != null && hasRows ? new RoutineType(null, relation.id(), null) : null;
    }

    public static DataType recordOf(Collection<Column> columns) {
        return SqlTypes.RECORD.withFields(new RecordFields(
                columns.stream().map(Column::name).toList(),
                columns.stream().map(Column::type).toList()));
    }

    /** Whether its fields are known or not. */
    public static boolean isRecord(DataType type) {
        return SqlTypes.of(type).equals(SqlTypes.RECORD);
    }

    /** As in a signature, where a length or a precision means nothing. */
    public RoutineType unlimited() {
        if (plain == null) return this;
        if (plain.detail() instanceof RecordFields)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "the row of a system table cannot be a parameter or a result");
        return of(SqlTypes.unlimited(plain));
    }

    public @Nullable PseudoType polymorphic() {
        for (PseudoType type : PseudoType.values()) {
            if (type != PseudoType.ANY && type.sqlName().equals(pseudo)) return type;
        }
        return null;
    }

    /** What the choice among overloads takes it for. */
    public DeclaredType declared() {
        return plain != null
                ? SqlTypes.of(plain)
                : Objects.<DeclaredType>requireNonNullElse(polymorphic(), SqlTypes.RECORD);
    }

    /** The type of its values, unless it is polymorphic. A row has the columns that its relation has now. */
    public DataType type(CatalogView catalog) {
        if (plain != null) return plain;
        if (relationId == 0) return equals(VOID) ? SqlTypes.VOID.type() : DataType.RECORD;
        CatalogObject relation = catalog.object(relationId);
        if (relation == null)
            throw new SengiException(
                    SqlState.UNDEFINED_TABLE, "the function has been dropped, with a relation that it needs");
        return recordOf(ViewBody.columnsOf(relation, catalog).values());
    }

    long oid() {
        if (plain != null) return TypeEntry.oidOf(plain);
        return relationId != 0 ? Oids.rowTypeOf(Oids.of(relationId)) : TypeEntry.oidOfPseudo(requireNonNull(pseudo));
    }

    public boolean isSameAs(RoutineType other) {
        return oid() == other.oid();
    }
}
