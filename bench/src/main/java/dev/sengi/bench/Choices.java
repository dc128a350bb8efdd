package dev.sengi.bench;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** An enum's constants as they are typed on the command line: {@code GET_2} is {@code get-2}. */
final class Choices<E extends Enum<E>> implements ITypeConverter<E> {
    private final Map<String, E> byName = new LinkedHashMap<>();

    Choices(Class<E> type) {
        EnumSet.allOf(type).forEach(choice -> byName.put(name(choice), choice));
    }

    static String name(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public E convert(String name) {
        E choice = byName.get(name);
        if (choice == null) {
            throw new TypeConversionException("'" + name + "' is not one of " + names());
        }
        return choice;
    }

    String names() {
        return String.join(", ", byName.keySet());
    }
}
