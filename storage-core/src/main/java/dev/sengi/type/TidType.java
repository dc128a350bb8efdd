package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code tid}: a row version's page and slot. A value is its text, in the one spelling that {@link #of} gives. */
public final class TidType extends SqlType<String> {
    private static final int STORAGE_CODE = 40;
    private static final int SLOT_BITS = 16;
    private static final int SLOT_MASK = 0xFFFF;
    private static final long LAST_PAGE = 0xFFFF_FFFFL;
    private static final Pattern FORM = Pattern.compile("\\s*\\(\\s*(\\d{1,10}),\\s*(\\d{1,5})\\)\\s*");

    TidType() {
        super(DataType.TID, 27, TypeCategory.OTHER, STORAGE_CODE, "tid");
    }

    /** PostgreSQL counts slots from 1, so the engine's first is shown as that. */
    public static String ofRowId(long rowId) {
        return of(rowId + 1);
    }

    /** The engine's address, which may name no row, or be negative. */
    public static long rowIdOf(String value) {
        return bitsOf(value) - 1;
    }

    private static String of(long bits) {
        return "(" + (bits >>> SLOT_BITS) + "," + (bits & SLOT_MASK) + ")";
    }

    private static long bitsOf(String value) {
        int comma = value.indexOf(',');
        return Long.parseLong(value, 1, comma, 10) << SLOT_BITS
                | Long.parseLong(value, comma + 1, value.length() - 1, 10);
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) throw TypeErrors.invalidText(this, text);
        long page = Long.parseLong(form.group(1));
        long slot = Long.parseLong(form.group(2));
        if (page > LAST_PAGE || slot > SLOT_MASK) throw TypeErrors.invalidText(this, text);
        return of(page << SLOT_BITS | slot);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return parse(value, ZoneOffset.UTC);
    }

    @Override
    public int compare(String a, String b) {
        return Long.compare(bitsOf(a), bitsOf(b));
    }

    @Override
    public String anyValue() {
        return of(0);
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        KeyCodec.writeLong(bitsOf(value), out);
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        return of(KeyCodec.within(0, LAST_PAGE << SLOT_BITS | SLOT_MASK, KeyCodec.readLong(in, flip)));
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), 18, 0, 18);
    }

    @Override
    public byte[] send(String value) {
        long bits = bitsOf(value);
        return ByteBuffer.allocate(Integer.BYTES + Short.BYTES)
                .putInt((int) (bits >>> SLOT_BITS))
                .putShort((short) bits)
                .array();
    }

    @Override
    public String receive(ByteBuffer in) {
        return of(Integer.toUnsignedLong(in.getInt()) << SLOT_BITS | Short.toUnsignedInt(in.getShort()));
    }
}
