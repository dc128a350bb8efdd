package dev.sengi.jdbc.metadata;

import java.sql.ResultSet;

/** Lists the kinds of object that Sengi does not have. Tools ask for them all, and expect empty lists. */
abstract class AbsentObjects extends DriverCapabilities {
    private static ResultSet none(String heading) {
        return new Listing(heading).toResultSet();
    }

    @Override
    public ResultSet getColumnPrivileges(String catalog, String schema, String table, String column) {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    }

    @Override
    public ResultSet getTablePrivileges(String catalog, String schema, String table) {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    }

    @Override
    public ResultSet getVersionColumns(String catalog, String schema, String table) {
        return none(KeyListings.ROW_IDENTIFIER_HEADING);
    }

    @Override
    public ResultSet getPseudoColumns(String catalog, String schema, String table, String column) {
        return none("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int COLUMN_SIZE:int DECIMAL_DIGITS:int
                NUM_PREC_RADIX:int COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:int IS_NULLABLE""");
    }

    @Override
    public ResultSet getUDTs(String catalog, String schema, String name, int[] types) {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:int REMARKS BASE_TYPE:int");
    }

    @Override
    public ResultSet getSuperTypes(String catalog, String schema, String name) {
        return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
    }

    @Override
    public ResultSet getSuperTables(String catalog, String schema, String table) {
        return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
    }

    @Override
    public ResultSet getAttributes(String catalog, String schema, String type, String attribute) {
        return none("""
                TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:int ATTR_TYPE_NAME ATTR_SIZE:int
                DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS ATTR_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG
                SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE:int""");
    }

    @Override
    public ResultSet getClientInfoProperties() {
        return none("NAME MAX_LEN:int DEFAULT_VALUE DESCRIPTION");
    }
}
