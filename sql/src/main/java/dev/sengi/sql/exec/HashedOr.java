package dev.sengi.sql.exec;

import dev.sengi.codec.ByteWriter;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.Key;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A long {@code or} that tests only the arms whose equalities a row meets, finding them by hash. It is false where the
 * {@code or} would be null, so it serves only as a filter.
 */
public final class HashedOr implements Leaves.Stable {
    /** A condition that is true only where its group's columns equal the values, which hold still for a run. */
    public record Arm(List<Scalar> values, Scalar condition) {}

    /** The arms that fix the same columns, which may be none. */
    public record Group(List<Scalar> columns, List<Arm> arms) {}

    private final Execution run;
    private final List<Group> groups;
    private final RunVariable<List<Map<Key, List<Scalar>>>> hashed;

    public HashedOr(Execution run, List<Group> groups) {
        this.run = run;
        this.groups = groups;
        hashed = new RunVariable<>(run);
    }

    @Override
    public DataType type() {
        return DataType.BOOLEAN;
    }

    @Override
    public Object evaluate(@Nullable Object[] frame, Context context) {
        List<Map<Key, List<Scalar>>> tables = hashed.get();
        if (tables == null) tables = hashed.set(groups.stream().map(this::hash).toList());
        for (int i = 0; i < groups.size(); i++) {
            for (Scalar condition :
                    tables.get(i).getOrDefault(keyOf(groups.get(i).columns()), List.of())) {
                if (run.holds(condition)) return true;
            }
        }
        return false;
    }

    private Map<Key, List<Scalar>> hash(Group group) {
        Map<Key, List<Scalar>> table = new HashMap<>();
        for (Arm arm : group.arms())
            table.computeIfAbsent(keyOf(arm.values()), key -> new ArrayList<>(1))
                    .add(arm.condition());
        return table;
    }

    private Key keyOf(List<Scalar> scalars) {
        ByteWriter key = new ByteWriter(32);
        for (Scalar scalar : scalars)
            KeyCodec.encode(SqlTypes.of(scalar.type()), StreamedValue.whole(run.value(scalar)), false, false, key);
        return new Key(key);
    }
}
