package dev.sengi.schema;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the {@link Converter} of a record's component, or of a class wherever it is a component, an element or a key that is sought.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.RECORD_COMPONENT})
public @interface StoredWith {
    /** The converter's class. */
    Class<? extends Converter<?, ?>> value();
}
