package dev.sengi.type;

import dev.sengi.json.JsonScanner;
import dev.sengi.schema.DataType;
import java.time.ZoneId;

/** {@code json}: text that has been checked, and is kept as it was written. */
public final class JsonType extends UnorderedTextType {
    JsonType() {
        super(DataType.JSON, 114, "json");
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        JsonScanner.check(Texts.checked(text));
        return text;
    }
}
