package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The handles that make and read the instances of a record class. */
final class RecordAccess {
    private final MethodHandle constructor;
    private final MethodHandle[] getters;

    RecordAccess(Class<?> type) {
        RecordComponent[] parts = type.getRecordComponents();
        getters = new MethodHandle[parts.length];
        try {
            for (int i = 0; i < parts.length; i++) {
                Method accessor = parts[i].getAccessor();
                accessor.setAccessible(true);
                getters[i] = MethodHandles.lookup().unreflect(accessor).asType(MethodType.genericMethodType(1));
            }
            Constructor<?> canonical = type.getDeclaredConstructor(
                    Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
            canonical.setAccessible(true);
            constructor = MethodHandles.lookup()
                    .unreflectConstructor(canonical)
                    .asFixedArity()
                    .asType(MethodType.genericMethodType(parts.length))
                    .asSpreader(Object[].class, parts.length);
        } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            throw unreachable(type, e);
        }
    }

    static Object instantiate(Class<?> type) {
        try {
            Constructor<?> plain = type.getDeclaredConstructor();
            plain.setAccessible(true);
            return plain.newInstance();
        } catch (InaccessibleObjectException e) {
            throw unreachable(type, e);
        } catch (ReflectiveOperationException e) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "cannot make a " + type.getName() + "; give it a constructor without parameters",
                    e);
        }
    }

    private static SengiException unreachable(Class<?> type, Exception cause) {
        return new SengiException(
                SqlState.INSUFFICIENT_PRIVILEGE,
                "cannot reach %s; add \"opens %s;\" to its module-info.java"
                        .formatted(type.getName(), type.getPackageName()),
                cause);
    }

    Object create(@Nullable Object[] arguments) {
        try {
            return (Object) constructor.invokeExact(arguments);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Nullable
    Object get(int component, Object record) {
        try {
            return (Object) getters[component].invokeExact(record);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** A record's constructor and accessors cannot declare checked exceptions. */
    private static RuntimeException unchecked(Throwable e) {
        if (e instanceof Error error) throw error;
        return e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
    }
}
