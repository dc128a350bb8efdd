package dev.sengi.sql.syntax;

import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/** Tells the parser what the name of a type that is not built in stands for. */
@FunctionalInterface
public interface TypeNames {
    /** Knows no such type. */
    TypeNames NONE = name -> null;

    /** Null if there is none of that name, which may be qualified. */
    @Nullable
    DataType find(String name);
}
