package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.time.ZoneId;

/** {@code void}: what a function gives that is called only for its effect. */
public final class VoidType extends UnorderedTextType {
    /** The one value. */
    public static final String NOTHING = "";

    VoidType() {
        super(DataType.of(DataType.Kind.VOID), 2278, TypeCategory.PSEUDO, "void");
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        return NOTHING;
    }
}
