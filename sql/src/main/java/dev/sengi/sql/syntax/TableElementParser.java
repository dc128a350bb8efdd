package dev.sengi.sql.syntax;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Column.Identity;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.ForeignKey.Action;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.Session;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one table's columns and constraints, for {@code create table} and {@code alter table}. */
final class TableElementParser {
    /** A column with the constraints written on it. */
    record ColumnElement(Column column, List<Constraint> constraints) {}

    private record Ending(Deferral deferral, boolean valid) {}

    private static final Set<String> CONSTRAINT_STARTS = Words.set("constraint primary unique check foreign");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final String table;
    private final Map<String, SequenceChange> identityOptions = new LinkedHashMap<>();
    private final IdentityHashMap<Constraint, ConstraintOptions> options = new IdentityHashMap<>();

    TableElementParser(Tokens in, ExpressionParser expressions, String table) {
        this.in = in;
        this.expressions = expressions;
        this.table = table;
    }

    boolean atConstraint() {
        return in.atAny(CONSTRAINT_STARTS) || in.at("exclude", "(") || in.at("exclude", "using");
    }

    @Nullable
    String constraintName() {
        return in.accept("constraint") ? in.name() : null;
    }

    /** A constraint on the table, from just after its name. */
    Constraint tableConstraint(@Nullable String name) {
        in.refuse("exclude");
        if (in.at("primary") || in.at("unique")) return uniqueKey(name, null);
        if (in.accept("foreign", "key")) return references(name, in.nameList(), true);
        if (!in.at("check")) throw in.expected("primary key, unique, foreign key or check");
        Check check = check(name);
        Ending ending = ending(true);
        if (ending.deferral != Deferral.NOT_DEFERRABLE) throw in.unsupported("a deferrable check");
        in.accept("no", "inherit");
        options.put(check, ConstraintOptions.DEFAULTS.withValid(ending.valid));
        return check;
    }

    /** What was said of a constraint that was read here, beyond what its record holds. */
    ConstraintOptions optionsOf(Constraint constraint) {
        return options.getOrDefault(constraint, ConstraintOptions.DEFAULTS);
    }

    /** Creates a table whose constraints were read here. It has no rows, so they are all valid. */
    boolean create(Session session, TableDefinition definition, boolean ifNotExists) {
        SchemaEditor schema = session.schema();
        Map<Boolean, List<Constraint>> parts =
                definition.constraints().stream().collect(Collectors.partitioningBy(ForeignKey.class::isInstance));
        TableDefinition bare = new TableDefinition(
                definition.name(), definition.columns(), requireNonNull(parts.get(false)), definition.indexes());
        if (!schema.createTable(bare, ifNotExists)) return false;
        identityOptions.forEach(
                (column, change) -> session.objects().configureIdentity(definition.name(), column, change));
        for (Constraint key : requireNonNull(parts.get(true)))
            schema.addConstraint(definition.name(), key, optionsOf(key).withValid(true));
        return true;
    }

    /** Adds a column that was read here. */
    boolean add(Session session, Column column, boolean ifNotExists) {
        SequenceChange change = identityOptions.get(column.name());
        return change == null
                ? session.schema().addColumn(table, column, ifNotExists)
                : session.objects().addIdentityColumn(table, column, change, ifNotExists);
    }

    ColumnElement column() {
        String name = in.name();
        Column column = typed(name);
        List<Constraint> constraints = new ArrayList<>();
        boolean saidNull = false;
        while (true) {
            String constraint = constraintName();
            if (InertClauses.collation(in, column.type()) || (in.at("compression") && InertClauses.columnStorage(in)))
                continue;
            if (in.accept("not", "null")) column = column.notNull();
            else if (in.accept("null")) saidNull = true;
            else if (in.accept("default"))
                column = withoutDefault(column).withDefault(defaultValue(expressions.restricted()));
            else if (in.at("generated", "always", "as", "(")) column = generated(withoutDefault(column));
            else if (in.accept("generated")) column = identity(withoutDefault(column));
            else if (in.at("primary") || in.at("unique")) constraints.add(uniqueKey(constraint, name));
            else if (in.at("check")) constraints.add(check(constraint));
            else if (in.at("references")) constraints.add(references(constraint, List.of(name), false));
            else if (constraint != null) throw in.expected("a constraint");
            else break;
        }
        if (saidNull && !column.nullable())
            throw in.syntaxError("column \"" + name + "\" is declared both null and not null");
        return new ColumnElement(column, constraints);
    }

    Expression defaultValue(Expr value) {
        return StoredExpressions.of(value, table, "a default");
    }

    private Column typed(String name) {
        DataType serial = null;
        if (in.accept("serial") || in.accept("serial4")) serial = DataType.INTEGER;
        else if (in.accept("bigserial") || in.accept("serial8")) serial = DataType.BIGINT;
        else if (in.accept("smallserial") || in.accept("serial2")) serial = DataType.SMALLINT;
        if (serial == null) return Column.of(name, new TypeParser(in).type());
        return Column.of(name, serial).generated(Identity.SERIAL, 1);
    }

    private Column withoutDefault(Column column) {
        if (column.defaultValue() == null && column.identity() == Identity.NONE) return column;
        throw in.syntaxError("column \"" + column.name() + "\" has more than one default or identity");
    }

    private Column generated(Column column) {
        in.expect("generated", "always", "as");
        Expr value = in.parenthesized(expressions::expression);
        in.expect("stored");
        return column.generatedAs(StoredExpressions.of(value, table, "a generated column"));
    }

    private Column identity(Column column) {
        Identity kind = identityKind();
        in.expect("as", "identity");
        SequenceChange change = new SequenceParser(in).identityOptions();
        if (!change.equals(SequenceChange.NONE)) identityOptions.put(column.name(), change);
        return column.generated(kind, 1);
    }

    /** Reads what follows {@code generated}. */
    Identity identityKind() {
        if (in.accept("always")) return Identity.ALWAYS;
        in.expect("by", "default");
        return Identity.BY_DEFAULT;
    }

    /** A key on the given column, or on those listed next. */
    private UniqueKey uniqueKey(@Nullable String name, @Nullable String column) {
        boolean primary = in.accept("primary", "key");
        if (!primary) in.expect("unique");
        boolean nullsDistinct = primary || nullsDistinct(in);
        if (in.at("using", "index") && !in.peek(2).is("tablespace"))
            throw in.unsupported("USING INDEX outside ALTER TABLE ... ADD");
        List<String> columns = column == null ? in.nameList() : List.of(column);
        List<String> included = column == null ? included(in) : List.of();
        InertClauses.with(in);
        if (in.at("using", "index", "tablespace")) in.expect("using", "index");
        InertClauses.tablespace(in);
        Ending ending = ending(column == null);
        if (!ending.valid) throw in.unsupported("NOT VALID on a primary key or unique constraint");
        return new UniqueKey(name, primary, columns, included, nullsDistinct, ending.deferral);
    }

    static boolean nullsDistinct(Tokens in) {
        return in.accept("nulls", "distinct") || !in.accept("nulls", "not", "distinct");
    }

    static List<String> included(Tokens in) {
        return in.accept("include") ? in.nameList() : List.of();
    }

    private Check check(@Nullable String name) {
        in.expect("check");
        Expr condition = in.parenthesized(expressions::expression);
        in.accept("no", "inherit");
        return new Check(name, StoredExpressions.of(condition, table, "a check"));
    }

    private ForeignKey references(@Nullable String name, List<String> columns, boolean onTable) {
        in.expect("references");
        String parent = in.qualifiedName();
        List<String> parentColumns = in.at("(") ? in.nameList() : List.of();
        in.refuse("match", "partial");
        boolean matchFull = !in.accept("match", "simple") && in.accept("match", "full");
        List<String> setOnDelete = List.of();
        Action onDelete = null;
        Action onUpdate = null;
        while (true) {
            if (onDelete == null && in.accept("on", "delete")) {
                onDelete = action();
                if (in.at("(") && (onDelete == Action.SET_NULL || onDelete == Action.SET_DEFAULT))
                    setOnDelete = in.nameList();
            } else if (onUpdate == null && in.accept("on", "update")) {
                onUpdate = action();
                if (in.at("(")) throw in.unsupported("a list of columns for ON UPDATE");
            } else {
                break;
            }
        }
        Ending ending = ending(onTable);
        ForeignKey key = new ForeignKey(
                name,
                columns,
                parent,
                parentColumns,
                Objects.requireNonNullElse(onDelete, Action.NO_ACTION),
                Objects.requireNonNullElse(onUpdate, Action.NO_ACTION),
                ending.deferral);
        options.put(key, new ConstraintOptions(ending.valid, matchFull, setOnDelete));
        return key;
    }

    private Action action() {

        if (in.accept("no", "action")) return Action.NO_ACTION;
        if (in.accept("restrict")) return Action.RESTRICT;
        if (in.accept("cascade")) return Action.CASCADE;
        if (in.accept("set", "null")) return Action.SET_NULL;
        if (in.accept("set", "default")) return Action.SET_DEFAULT;
        throw in.expected("no action, restrict, cascade, set null or set default");
    }

    Deferral deferral() {
        return ending(false).deferral;
    }

    /** The words that end a constraint, in any order. Only one on the table may be {@code not valid}. */
    private Ending ending(boolean onTable) {
        boolean valid = true;
        Boolean deferrable = null;
        Boolean deferred = null;
        while (true) {
            if (deferrable == null && in.accept("deferrable")) deferrable = true;
            else if (deferrable == null && in.accept("not", "deferrable")) deferrable = false;
            else if (deferred == null && in.accept("initially", "deferred")) deferred = true;
            else if (deferred == null && in.accept("initially", "immediate")) deferred = false;
            else if (onTable && in.accept("not", "valid")) valid = false;
            else break;
        }
        if (deferred == null || !deferred) {
            return new Ending(
                    deferrable != null && deferrable ? Deferral.INITIALLY_IMMEDIATE : Deferral.NOT_DEFERRABLE, valid);
        }
        if (deferrable != null && !deferrable)
            throw in.syntaxError("a constraint that is initially deferred must be deferrable");
        return new Ending(Deferral.INITIALLY_DEFERRED, valid);
    }
}
