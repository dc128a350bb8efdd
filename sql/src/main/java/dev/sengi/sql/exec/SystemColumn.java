package dev.sengi.sql.exec;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import dev.sengi.type.TidType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What every stored row tells of its version. */
public enum SystemColumn {
    CTID,
    XMIN,
    XMAX;

    public static @Nullable SystemColumn named(String name) {
        for (SystemColumn column : values()) {
            if (column.toString().equals(name)) return column;
        }
        return null;
    }

    /** The column of the row whose address is in the slot; null if that is empty. */
    public Scalar in(TableView table, int idSlot) {
        return new VersionField(this, table, idSlot, this == CTID ? DataType.TID : DataType.XID);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private record VersionField(SystemColumn column, TableView table, int idSlot, DataType type)
            implements Leaves.Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            if (!(frame[idSlot] instanceof Long rowId)) return null;
            Command command = ((Execution) context).command();
            return switch (column) {
                case CTID -> TidType.ofRowId(rowId);
                case XMIN -> Long.valueOf(command.xmin(table, rowId));
                case XMAX -> Long.valueOf(command.xmax(table, rowId));
            };
        }
    }
}
