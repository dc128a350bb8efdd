package dev.sengi.type;

import dev.sengi.codec.Utf8;
import dev.sengi.json.JsonPath;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.time.ZoneId;

/** {@code jsonpath}: the text of a {@link JsonPath}, as PostgreSQL prints it. */
public final class JsonPathType extends UnorderedTextType {
    private static final int BINARY_VERSION = 1;

    JsonPathType() {
        super(DataType.of(DataType.Kind.JSONPATH), 4072, "jsonpath");
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        return new JsonPath(Texts.checked(text)).toString();
    }

    @Override
    public String anyValue() {
        return "$";
    }

    @Override
    public byte[] send(String value) {
        return Utf8.bytes((char) BINARY_VERSION + value);
    }

    @Override
    public String receive(ByteBuffer in) {
        if (in.get() != BINARY_VERSION) throw invalidBinary("its version must be " + BINARY_VERSION);
        return super.receive(in);
    }
}
