package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.ViewBinder;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.sql.syntax.With;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the statements that make a table or a view from a query. */
final class DerivedObjects {
    private final SqlSession session;

    DerivedObjects(SqlSession session) {
        this.session = session;
    }

    /** Null for any other statement. */
    @Nullable
    Result run(Statement statement, ParameterValues parameters) {
        if (statement instanceof Statement.CreateTableAs create) return createTable(create, parameters);
        return statement instanceof Statement.CreateView create ? createView(create) : null;
    }

    private Session enter(String tag, String name) {
        session.block.enter();
        session.block.requireWritable(tag);
        SystemCatalog.refuseDefinition(session.engine(), tag, name);
        session.block.markQueried();
        return session.engine();
    }

    private Result createView(Statement.CreateView create) {
        Session engine = enter("CREATE VIEW", create.name());
        Definition view = bindView(engine, create);
        String name = create.name();
        if (view.dependencies().stream()
                .anyMatch(needed -> requireNonNull(engine.catalog().object(needed.objectId()))
                        .temporary())) {
            String schema = SchemaNames.schemaOf(name);
            if (schema != null && !schema.startsWith("pg_temp"))
                throw new SengiException(
                        SqlState.INVALID_TABLE_DEFINITION, "cannot create temporary relation in non-temporary schema");
            if (schema == null) engine.notice(Notice.of("view \"" + name + "\" will be a temporary view"));
            name = SchemaNames.qualify("pg_temp", SchemaNames.localName(name));
        }
        engine.objects().define(name, view, create.orReplace());
        return Result.ofTag("CREATE VIEW");
    }

    /** Binding locks no enum type, so a view that has one is bound again once its labels can no longer change. */
    private static Definition bindView(Session engine, Statement.CreateView create) {
        Set<Integer> locked = new HashSet<>();
        while (true) {
            Definition view = ViewBinder.define(engine, create.query(), create.columns());
            int lockedBefore = locked.size();
            for (Dependency needed : view.dependencies()) {
                CatalogObject object = engine.catalog().object(needed.objectId());
                if (object == null)
                    throw new SengiException(
                            SqlState.UNDEFINED_OBJECT, "something that the view needs has been dropped");
                if (object.kind() == ObjectKind.TYPE && locked.add(object.id()))
                    engine.objects().requireExisting(ObjectKind.TYPE, object.qualifiedName());
            }
            if (locked.size() == lockedBefore) return view;
        }
    }

    /** The table is filled under another name, since its own may hide one that the query reads. */
    private Result createTable(Statement.CreateTableAs create, ParameterValues parameters) {
        Session engine = enter("CREATE TABLE AS", create.table());
        List<Column> columns = columnsOf(create, parameters);
        String name = engine.objects().nameToCreate(create.table());
        if (!engine.schema()
                .createTable(new TableDefinition(name, columns, List.of(), List.of()), create.ifNotExists()))
            return Result.ofTag("CREATE TABLE AS");
        create.onCommit().applyTo(engine, name);
        if (!create.withData()) return Result.ofTag("CREATE TABLE AS");
        TableView table = requireNonNull(engine.findTable(name));
        String interim = "pg_new_table_" + table.id();
        engine.schema().renameTable(name, interim);
        Select.Table target =
                new Select.Table(SchemaNames.qualify(table.schema(), interim), new Select.Alias(interim, List.of()));
        With with = create.query().with();
        Statement.Write fill = new Statement.Insert(
                target, List.of(), Statement.Overriding.NOTHING, create.query().withoutWith(), null, List.of());
        if (with != null) fill = new Statement.WriteWith(with, fill);
        long rows = new PlannedStatement(session, fill, List.of())
                .run(parameters, false, Long.MAX_VALUE, null)
                .updateCount();
        engine.schema().renameTable(target.name(), table.name());
        return Result.ofCount("SELECT", rows);
    }

    private List<Column> columnsOf(Statement.CreateTableAs create, ParameterValues parameters) {
        List<ResultColumn> outputs =
                requireNonNull(new PlannedStatement(session, create.query(), List.of()).describe(parameters));
        List<String> names = create.columns();
        if (names.size() > outputs.size())
            throw new SengiException(SqlState.SYNTAX_ERROR, "too many column names were specified");
        return IntStream.range(0, outputs.size())
                .mapToObj(i -> Column.of(
                        i < names.size() ? names.get(i) : outputs.get(i).name(),
                        outputs.get(i).type()))
                .toList();
    }
}
