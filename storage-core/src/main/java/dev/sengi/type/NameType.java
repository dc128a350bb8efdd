package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** {@code name}: text of at most 63 bytes, as the catalog's names are. What is longer is cut. */
public final class NameType extends StringType {
    private static final int MAX_BYTES = 63;

    NameType() {
        super(DataType.of(DataType.Kind.NAME), 19, "name");
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        int end = 0;
        for (int bytes = 0; end < text.length(); ) {
            int letter = text.codePointAt(end);
            bytes += letter < 0x80 ? 1 : letter < 0x800 ? 2 : letter < 0x10000 ? 3 : 4;
            if (bytes > MAX_BYTES) break;
            end += Character.charCount(letter);
        }
        return text.substring(0, end);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return parse(Texts.checked(value), ZoneOffset.UTC);
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source.operandType() instanceof TextType
                ? new TypeCast(TypeCast.Level.IMPLICIT, false, (value, zone) -> parse((String) value, zone))
                : null;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return target instanceof TextType ? TypeCast.RELABEL : null;
    }

    @Override
    protected @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        return other.category() == TypeCategory.STRING ? SqlTypes.TEXT : null;
    }
}
