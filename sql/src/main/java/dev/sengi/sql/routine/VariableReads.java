package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds one fragment's names to variables, and remembers the types that it has taken them to have. */
final class VariableReads implements Variables {
    private static final int WHOLE = -1;

    /** Null for an expression without a plan, which is given the values as its row and so may run within itself. */
    @Nullable
    Object @Nullable [] planValues;

    final @Nullable VariableScope scope;
    private final Conflict onConflict;
    private @Nullable Locals binding;
    private int[] slots = {};
    private DataType[] assumed = {};

    VariableReads(@Nullable VariableScope scope, Conflict onConflict) {
        this.scope = scope;
        this.onConflict = onConflict;
    }

    /** Runs work that binds names, to the types that these locals have now. */
    <T extends @Nullable Object> T bindingTo(Locals locals, Supplier<T> work) {
        binding = locals;
        try {
            return work.get();
        } finally {
            binding = null;
        }
    }

    boolean fit(Locals locals) {
        for (int i = 0; i < slots.length; i++) {
            if (!assumed[i].equals(locals.types[slots[i]])) return false;
        }
        return true;
    }

    boolean reads(int slot) {
        return IntStream.of(slots).anyMatch(each -> each == slot);
    }

    @Override
    public Conflict onConflict() {
        return onConflict;
    }

    @Override
    public @Nullable Scalar find(@Nullable String qualifier, String name, boolean required) {

        VariableScope.Reference found = VariableScope.find(scope, partsOf(qualifier, name));
        if (found == null) return null;
        Locals locals = requireNonNull(binding);
        int slot = found.variable().slot();
        DataType type = locals.types[slot];
        if (!reads(slot)) {
            slots = Arrays.copyOf(slots, slots.length + 1);
            assumed = Arrays.copyOf(assumed, slots.length);
            slots[slots.length - 1] = slot;
            assumed[slots.length - 1] = type;
        }
        String field = found.field();
        if (field == null) return new Read(slot, WHOLE, type);
        boolean known =
                type.detail() instanceof RecordFields fields && fields.names().contains(field);
        if (!RoutineType.isRecord(type) || !(known || required)) return null;
        RecordFields fields = locals.fieldsOf(found.variable());
        int index = Locals.indexOf(found.variable(), fields, field);
        return new Read(slot, index, fields.types().get(index));
    }

    /** The qualifier may have two parts, as a table behind its schema does. */
    static List<String> partsOf(@Nullable String qualifier, String name) {
        if (qualifier == null) return List.of(name);
        String label = SchemaNames.schemaOf(qualifier);
        return label == null ? List.of(qualifier, name) : List.of(label, SchemaNames.localName(qualifier), name);
    }

    private final class Read implements Leaves.Stable {
        private final int slot;
        private final int field;
        private final DataType type;

        Read(int slot, int field, DataType type) {
            this.slot = slot;
            this.field = field;
            this.type = type;
        }

        @Override
        public DataType type() {
            return type;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
            Object value = (planValues != null ? planValues : row)[slot];
            return field == WHOLE || value == null
                    ? value
                    : ((RecordValue) value).values().get(field);
        }
    }
}
