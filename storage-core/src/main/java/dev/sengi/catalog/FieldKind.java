package dev.sengi.catalog;

import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexOptions;
import java.util.Map;

/** How the value of an {@link Attribute} is stored. */
enum FieldKind {
    FLAG,
    NUMBER,
    TEXT,
    NUMBERED_TEXT,
    INDEX_METHOD,
    DECLARATION_MARK;

    Object read(FieldReader in) {
        return switch (this) {
            case FLAG -> in.flag();
            case NUMBER -> in.number();
            case TEXT -> in.string();
            case NUMBERED_TEXT -> Map.entry(in.number(), in.string());
            case INDEX_METHOD -> IndexOptions.Method.valueOf(in.string());
            case DECLARATION_MARK ->
                new DeclarationMark(in.bytes().i64(), in.bytes().i64());
        };
    }

    void write(Object value, FieldWriter out) {
        switch (this) {
            case FLAG -> out.flag((Boolean) value);
            case NUMBER -> out.number((Integer) value);
            case TEXT -> out.string((String) value);
            case NUMBERED_TEXT -> {
                Map.Entry<?, ?> numbered = (Map.Entry<?, ?>) value;
                out.number((Integer) numbered.getKey());
                out.string((String) numbered.getValue());
            }
            case INDEX_METHOD -> out.constant((IndexOptions.Method) value);
            case DECLARATION_MARK -> {
                DeclarationMark mark = (DeclarationMark) value;
                out.bytes.i64(mark.columns());
                out.bytes.i64(mark.whole());
            }
        }
    }
}
