package dev.sengi.engine;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An enum takes two oids: its own, and that of its array type. */
class TypeIdsTest {
    @Test
    void aTypeMadeAfterACrashDoesNotGetTheOidOfAnArrayType() {
        try (TestEngine engine = new TestEngine(1, TestEngine.TINY)) {
            engine.transact(session -> session.objects().createEnum("before", List.of("a")));
            engine.crash();
            engine.transact(session -> {
                session.objects().createEnum("after", List.of("b"));
                DataType arrayBefore =
                        DataType.arrayOf(requireNonNull(session.catalog().type("before")));
                DataType after = requireNonNull(session.catalog().type("after"));
                assertThat(SqlTypes.of(after).oid())
                        .isNotEqualTo(SqlTypes.of(arrayBefore).oid());
            });
        }
    }
}
