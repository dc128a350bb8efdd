package dev.sengi.jdbc.metadata;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SessionServices;
import dev.sengi.jdbc.support.DriverInfo;
import dev.sengi.jdbc.support.SessionLock;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.TableView;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the database as its connection sees it. Any catalog but the one that SQL names is empty. */
public final class SengiDatabaseMetaData extends AbsentObjects {
    /** Tools choose what SQL to send by the version of the database, so it is that of the PostgreSQL whose SQL this is. */
    private static final int POSTGRES_MAJOR_VERSION = 15;

    /** What is listed if no types are asked for. Sequences and indexes are listed only by name. */
    private static final List<String> USUAL_TYPES = List.of("TABLE", "TEMPORARY TABLE", "TEMPORARY VIEW", "VIEW");

    private final Connection connection;
    private final String url;
    private final String productName;
    private final SessionLock sessionLock;

    public SengiDatabaseMetaData(Connection connection, String url, String productName, SessionLock sessionLock) {
        this.productName = productName;
        this.connection = connection;
        this.url = url;
        this.sessionLock = sessionLock;
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return url;
    }

    @Override
    public String getUserName() {
        return "";
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public String getDatabaseProductName() {
        return productName;
    }

    @Override
    public String getDatabaseProductVersion() {
        return POSTGRES_MAJOR_VERSION + ".0 (Sengi " + getDriverVersion() + ")";
    }

    @Override
    public int getDatabaseMajorVersion() {
        return POSTGRES_MAJOR_VERSION;
    }

    @Override
    public int getDatabaseMinorVersion() {
        return 0;
    }

    @Override
    public String getDriverName() {
        return "Sengi JDBC driver";
    }

    @Override
    public String getDriverVersion() {
        return DriverInfo.MAJOR_VERSION + "." + DriverInfo.MINOR_VERSION;
    }

    @Override
    public int getDriverMajorVersion() {
        return DriverInfo.MAJOR_VERSION;
    }

    @Override
    public int getDriverMinorVersion() {
        return DriverInfo.MINOR_VERSION;
    }

    @Override
    public int getJDBCMajorVersion() {
        return 4;
    }

    @Override
    public int getJDBCMinorVersion() {
        return 3;
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getCatalogs() {
        Listing catalogs = new Listing("TABLE_CAT");
        catalogs.add(SessionServices.DATABASE);
        return catalogs.toResultSet();
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schemaPattern) throws SQLException {
        Listing schemas = new Listing("TABLE_SCHEM TABLE_CATALOG");
        for (CatalogObject object : objects(within(catalog, like(schemaPattern)), name -> true)) {
            if (object.kind() == ObjectKind.SCHEMA) schemas.add(object.name());
        }
        return schemas.sortedBy("TABLE_SCHEM").toResultSet();
    }

    @Override
    public ResultSet getTableTypes() {
        Listing types = new Listing("TABLE_TYPE");
        Stream.concat(USUAL_TYPES.stream(), Stream.of("INDEX", "SEQUENCE"))
                .sorted()
                .forEach(types::add);
        return types.toResultSet();
    }

    @Override
    public ResultSet getTypeInfo() {
        return ColumnListings.types().toResultSet();
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog,
            @Nullable String schemaPattern,
            @Nullable String tablePattern,
            String @Nullable [] types)
            throws SQLException {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
                SELF_REFERENCING_COL_NAME REF_GENERATION""");
        List<String> wanted = types == null ? USUAL_TYPES : Arrays.asList(types);
        for (CatalogObject object : objects(within(catalog, like(schemaPattern)), like(tablePattern))) {
            if (object.kind().nameSpace() == ObjectKind.NameSpace.RELATIONS && wanted.contains(typeOf(object)))
                listing.add(null, object.schema(), object.name(), typeOf(object), object.comment());
        }
        return listing.sortedBy("TABLE_TYPE", "TABLE_SCHEM", "TABLE_NAME").toResultSet();
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog,
            @Nullable String schemaPattern,
            @Nullable String tablePattern,
            @Nullable String columnPattern)
            throws SQLException {
        List<CatalogObject> relations = objects(within(catalog, like(schemaPattern)), like(tablePattern)).stream()
                .filter(object -> USUAL_TYPES.contains(typeOf(object)))
                .toList();
        return sessionLock
                .call(session -> ColumnListings.columns(session.engine().catalog(), relations, like(columnPattern)))
                .toResultSet();
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return KeyListings.primaryKeys(named(catalog, schema, table)).toResultSet();
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, int scope, boolean nullable)
            throws SQLException {
        return KeyListings.rowIdentifiers(named(catalog, schema, table)).toResultSet();
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table,
            boolean unique,
            boolean approximate)
            throws SQLException {
        return KeyListings.indexes(named(catalog, schema, table), unique).toResultSet();
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return KeyListings.foreignKeys(named(null, null, null), named(catalog, schema, table))
                .sortedBy("PKTABLE_SCHEM", "PKTABLE_NAME", "FK_NAME")
                .toResultSet();
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return getCrossReference(catalog, schema, table, null, null, null);
    }

    @Override
    public ResultSet getCrossReference(
            @Nullable String parentCatalog,
            @Nullable String parentSchema,
            @Nullable String parentTable,
            @Nullable String childCatalog,
            @Nullable String childSchema,
            @Nullable String childTable)
            throws SQLException {
        return KeyListings.foreignKeys(
                        named(parentCatalog, parentSchema, parentTable), named(childCatalog, childSchema, childTable))
                .sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "FK_NAME")
                .toResultSet();
    }

    @Override
    public ResultSet getProcedures(
            @Nullable String catalog, @Nullable String schemaPattern, @Nullable String namePattern)
            throws SQLException {
        return sessionLock
                .call(session -> new RoutineListings(
                                session.engine().catalog(),
                                true,
                                within(catalog, like(schemaPattern)),
                                like(namePattern))
                        .routines())
                .toResultSet();
    }

    @Override
    public ResultSet getProcedureColumns(
            @Nullable String catalog,
            @Nullable String schemaPattern,
            @Nullable String namePattern,
            @Nullable String columnPattern)
            throws SQLException {
        return sessionLock
                .call(session -> new RoutineListings(
                                session.engine().catalog(),
                                true,
                                within(catalog, like(schemaPattern)),
                                like(namePattern))
                        .columns(like(columnPattern)))
                .toResultSet();
    }

    @Override
    public ResultSet getFunctions(
            @Nullable String catalog, @Nullable String schemaPattern, @Nullable String namePattern)
            throws SQLException {
        return sessionLock
                .call(session -> new RoutineListings(
                                session.engine().catalog(),
                                false,
                                within(catalog, like(schemaPattern)),
                                like(namePattern))
                        .routines())
                .toResultSet();
    }

    @Override
    public ResultSet getFunctionColumns(
            @Nullable String catalog,
            @Nullable String schemaPattern,
            @Nullable String namePattern,
            @Nullable String columnPattern)
            throws SQLException {
        return sessionLock
                .call(session -> new RoutineListings(
                                session.engine().catalog(),
                                false,
                                within(catalog, like(schemaPattern)),
                                like(namePattern))
                        .columns(like(columnPattern)))
                .toResultSet();
    }

    private List<TableView> named(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return tables(within(catalog, exactly(schema)), exactly(table));
    }

    private static Predicate<String> within(@Nullable String catalog, Predicate<String> schema) {
        return catalog == null || catalog.isEmpty() || catalog.equals(SessionServices.DATABASE)
                ? schema
                : name -> false;
    }

    private List<TableView> tables(Predicate<String> schema, Predicate<String> name) throws SQLException {
        return sessionLock.call(session -> session.engine().tables().stream()
                .filter(table -> schema.test(table.schema()) && name.test(table.name()))
                .toList());
    }

    private List<CatalogObject> objects(Predicate<String> schema, Predicate<String> name) throws SQLException {
        return sessionLock.call(session -> session.engine().catalog().objects().stream()
                .filter(object -> schema.test(object.schema()) && name.test(object.name()))
                .toList());
    }

    private static String typeOf(CatalogObject object) {
        return (object.temporary() ? "TEMPORARY " : "") + object.kind();
    }

    /** Null and the empty string narrow nothing, here and in {@link #like}. */
    private static Predicate<String> exactly(@Nullable String wanted) {
        return name -> wanted == null || wanted.isEmpty() || wanted.equals(name);
    }

    private static Predicate<String> like(@Nullable String pattern) {
        if (pattern == null || pattern.isEmpty()) return name -> true;
        Scalar like = Scalars.call("like", Scalars.column(0, DataType.TEXT), Scalars.column(1, DataType.TEXT));
        return name -> Boolean.TRUE.equals(like.evaluate(new Object[] {name, pattern}, () -> Instant.EPOCH));
    }
}
