package dev.sengi.jdbc.result;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.jdbc.support.WarningSource;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;

/** Refuses every way of changing a row through a result set. */
public abstract class ReadOnlyResultSet extends WarningSource implements ResultSet {
    public static final String UPDATES = "updatable result sets; use an update statement";

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_READ_ONLY;
    }

    @Override
    public boolean rowUpdated() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public boolean rowInserted() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public boolean rowDeleted() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void insertRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void deleteRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void refreshRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void cancelRowUpdates() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void moveToInsertRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void moveToCurrentRow() throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNull(int column) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNull(String label) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBoolean(int column, boolean value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBoolean(String label, boolean value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateByte(int column, byte value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateByte(String label, byte value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateShort(int column, short value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateShort(String label, short value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateInt(int column, int value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateInt(String label, int value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateLong(int column, long value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateLong(String label, long value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateFloat(int column, float value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateFloat(String label, float value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateDouble(int column, double value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateDouble(String label, double value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBigDecimal(int column, BigDecimal value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBigDecimal(String label, BigDecimal value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateString(int column, String value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateString(String label, String value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateDate(int column, Date value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateDate(String label, Date value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateTime(int column, Time value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateTime(String label, Time value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateTimestamp(int column, Timestamp value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateTimestamp(String label, Timestamp value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateObject(int column, Object value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateObject(String label, Object value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateRef(int column, Ref value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateRef(String label, Ref value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(int column, Blob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(String label, Blob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(int column, Clob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(String label, Clob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(int column, NClob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(String label, NClob value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateArray(int column, Array value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateArray(String label, Array value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateRowId(int column, RowId value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateRowId(String label, RowId value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateSQLXML(int column, SQLXML value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateSQLXML(String label, SQLXML value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBytes(int column, byte[] value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBytes(String label, byte[] value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNString(int column, String value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNString(String label, String value) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateObject(int column, Object value, int scale) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateObject(String label, Object value, int scale) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(int column, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(String label, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(int column, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(String label, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(int column, InputStream in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateAsciiStream(String label, InputStream in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(int column, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(String label, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(int column, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(String label, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(int column, InputStream in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBinaryStream(String label, InputStream in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(int column, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(String label, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(int column, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(String label, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(int column, Reader in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateCharacterStream(String label, Reader in, int length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNCharacterStream(int column, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNCharacterStream(String label, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNCharacterStream(int column, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNCharacterStream(String label, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(int column, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(String label, InputStream in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(int column, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateBlob(String label, InputStream in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(int column, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(String label, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(int column, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateClob(String label, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(int column, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(String label, Reader in) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(int column, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }

    @Override
    public void updateNClob(String label, Reader in, long length) throws SQLException {
        throw SqlExceptions.unsupported(UPDATES);
    }
}
