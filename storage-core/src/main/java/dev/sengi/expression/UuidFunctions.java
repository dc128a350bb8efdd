package dev.sengi.expression;

import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.UUID;

/** The functions that make UUIDs. */
final class UuidFunctions {
    private UuidFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("gen_random_uuid", "uuid_generate_v4"))
            functions.declare(name, Volatility.VOLATILE).computes(SqlTypes.UUID, (none, context) -> UUID.randomUUID());
    }
}
