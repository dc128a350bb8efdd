package dev.sengi.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class SqlTypeTest {
    /** Has text's class and another order, and leaves its stored bytes to the defaults. */
    private static final class Caseless extends SqlType<String> {
        Caseless() {
            super(DataType.TEXT, 0, TypeCategory.STRING, SqlTypes.TEXT.storageCode(), "caseless");
        }

        @Override
        protected String parse(String text, ZoneId zone) {
            return text;
        }

        @Override
        public int compare(String a, String b) {
            return Texts.compare(LetterCase.LOWER.apply(a), LetterCase.LOWER.apply(b));
        }

        @Override
        protected void writeKey(String value, ByteWriter out) {
            SqlTypes.TEXT.writeKey(LetterCase.LOWER.apply(value), out);
        }

        @Override
        protected String readKey(DataType limited, ByteReader in, int flip) {
            return SqlTypes.TEXT.readKey(limited, in, flip);
        }

        @Override
        public JdbcProfile jdbcProfile(DataType limited) {
            return SqlTypes.TEXT.jdbcProfile(limited);
        }
    }

    @Test
    void everyKindHasOneTypeWithItsOwnOidAndName() {
        assertThat(SqlTypes.all()).extracting(type -> type.type().kind()).containsExactlyInAnyOrder(Kind.values());
        assertThat(SqlTypes.all()).extracting(SqlType::oid).doesNotHaveDuplicates();
        for (SqlType<?> type : SqlTypes.all())
            assertThat(SqlTypes.named(type.internalName())).isSameAs(type);
    }

    @Test
    void aKeyGoesByTheTypeAndNotByTheClass() {
        assertThat(key(new Caseless(), "Ab")).isEqualTo(key(new Caseless(), "aB"));
        assertThat(key(SqlTypes.TEXT, "Ab")).isNotEqualTo(key(SqlTypes.TEXT, "aB"));
    }

    @Test
    void aTypeWithoutTagsIsStoredUnderItsCodeAndCanBePassedOver() {
        ByteWriter out = new ByteWriter();
        RowCodec.encode(new SqlType<?>[] {new Caseless(), SqlTypes.INTEGER}, new Object[] {"Ab", 7}, out);
        assertThat(HexFormat.of().formatHex(out.toArray())).isEqualTo("02" + "0a03004162" + "2107");
        assertThat(RowCodec.sizeOf(new Caseless(), "Ab")).isEqualTo(5);
        ByteBuffer row = ByteBuffer.wrap(out.toArray());
        assertThat(RowCodec.decodeAll(row, 0, row.limit())).containsExactly("Ab", 7);
        Object[] second = new Object[1];
        RowCodec.decode(row, 0, row.limit(), new int[] {-1, 0}, second);
        assertThat(second).containsExactly(7);
    }

    @Test
    void anUnknownStorageCodeIsDamage() {
        ByteReader in = new ByteReader(ByteBuffer.wrap(HexFormat.of().parseHex("0a02ff00")));
        assertThatThrownBy(() -> RowCodec.decodeValue(in)).isInstanceOf(CorruptionException.class);
    }

    private static byte[] key(SqlType<?> type, Object value) {
        ByteWriter out = new ByteWriter();
        KeyCodec.encode(type, value, false, false, out);
        return out.toArray();
    }
}
