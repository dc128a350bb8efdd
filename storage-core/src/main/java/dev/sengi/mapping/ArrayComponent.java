package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Record components that stand for an array column: a {@code List} of a class, or a Java array other than of bytes. */
final class ArrayComponent {
    private ArrayComponent() {}

    /** The class of the component's elements, or null if it is no such component. */
    static @Nullable Class<?> elementClass(RecordComponent part) {
        if (part.getType() == byte[].class) return null;
        if (part.getType() == List.class
                && part.getGenericType() instanceof ParameterizedType list
                && list.getActualTypeArguments()[0] instanceof Class<?> element) return element;
        return part.getType().getComponentType();
    }

    /** The elements as a value of the component's class. The label names the component, for errors. */
    static Object of(Class<?> type, List<?> elements, String label) {
        if (type == List.class) return elements;
        Object array = Array.newInstance(type.getComponentType(), elements.size());
        for (int i = 0; i < elements.size(); i++) {
            Object element = elements.get(i);
            if (element == null && type.getComponentType().isPrimitive()) {
                throw new SengiException(
                        SqlState.NULL_VALUE_NOT_ALLOWED,
                        "the array holds a null, which the " + type.getSimpleName() + " " + label
                                + " cannot; use boxed elements");
            }
            Array.set(array, i, element);
        }
        return array;
    }
}
