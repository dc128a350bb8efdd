package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;
import java.util.function.Consumer;

/** The right side of an {@code in}. */
@FunctionalInterface
public interface ValueList {
    /** Gives each value that is not null to the consumer, in any order and perhaps more than once. */
    void forEach(Execution run, Consumer<Object> consumer);

    /** The values of expressions. */
    static ValueList of(List<Scalar> items) {
        return (run, consumer) -> {
            for (Scalar item : items) {
                Object value = run.value(item);
                if (value != null) consumer.accept(value);
            }
        };
    }

    /** The elements of an array. */
    static ValueList elementsOf(Scalar array) {
        return (run, consumer) -> {
            if (!(run.value(array) instanceof List<?> elements)) return;
            for (Object element : elements) {
                if (element != null) consumer.accept(element);
            }
        };
    }
}
