package dev.sengi.type;

import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.sql.Types;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** {@code citext}: text that keeps its case, and is compared in lower case. A key holds only the lower case. */
public final class CitextType extends StringType {
    /** An extension's type has no fixed oid. This one lies between PostgreSQL's own and those of users' objects. */
    private static final int OID = 16_000;

    CitextType() {
        super(DataType.CITEXT, OID, "citext");
    }

    @Override
    public int compare(String a, String b) {
        return Texts.compare(LetterCase.LOWER.apply(a), LetterCase.LOWER.apply(b));
    }

    @Override
    public Object hashKey(String value, ZoneId zone) {
        return LetterCase.LOWER.apply(value);
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        super.writeKey(LetterCase.LOWER.apply(value), out);
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return target instanceof TextType || target instanceof VarcharType ? TypeCast.RELABEL : null;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }
}
