package dev.sengi.type;

import dev.sengi.json.JsonPath;
import dev.sengi.schema.DataType;
import java.time.ZoneId;

/** {@code jsonpath}: the text of a {@link JsonPath}, as PostgreSQL prints it. */
public final class JsonPathType extends UnorderedTextType {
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
}
