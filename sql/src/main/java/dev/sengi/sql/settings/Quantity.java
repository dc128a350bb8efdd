package dev.sengi.sql.settings;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@link Long} within bounds, which may be written in any of some units. */
record Quantity(long least, long most, List<Unit> units) implements SettingType {
    /** Its size is in the unit that the value is held in. */
    record Unit(String name, double size) {}

    private static final List<Unit> TIMES = List.of(
            new Unit("d", 86_400_000),
            new Unit("h", 3_600_000),
            new Unit("min", 60_000),
            new Unit("s", 1000),
            new Unit("ms", 1),
            new Unit("us", 0.001));
    private static final List<Unit> SIZES = List.of(
            new Unit("TB", 1 << 30),
            new Unit("GB", 1 << 20),
            new Unit("MB", 1024),
            new Unit("kB", 1),
            new Unit("B", 1.0 / 1024));
    private static final Pattern WRITTEN =
            Pattern.compile("\\s*([+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([a-zA-Z]*)\\s*");

    static Quantity milliseconds(long least) {
        return new Quantity(least, Integer.MAX_VALUE, TIMES);
    }

    static Quantity kilobytes(long least) {
        return new Quantity(least, Integer.MAX_VALUE, SIZES);
    }

    static Quantity between(long least, long most) {
        return new Quantity(least, most, List.of(new Unit("", 1)));
    }

    /** The unit that values are held in; null for a plain number. */
    @Nullable
    String baseUnit() {
        return units.stream()
                .filter(unit -> unit.size == 1 && !unit.name.isEmpty())
                .map(Unit::name)
                .findFirst()
                .orElse(null);
    }

    @Override
    public Object parse(String name, String text) {
        Matcher quantity = WRITTEN.matcher(text);
        if (quantity.matches()) {
            String written = quantity.group(2);
            for (Unit unit : units) {
                if (written.isEmpty() ? unit.size != 1 : !unit.name.equals(written)) continue;
                double value = Math.rint(Double.parseDouble(quantity.group(1)) * unit.size);
                if (value >= least && value <= most) return (long) value;
            }
        }
        String inUnits = baseUnit() == null
                ? ""
                : ", in one of " + units.stream().map(Unit::name).toList();
        throw SettingType.invalid(name, text, "a number from " + show(least) + " to " + show(most) + inUnits);
    }

    /** In the largest unit that leaves a whole number. */
    @Override
    public String show(Object held) {
        long value = (Long) held;
        Unit largest = units.stream()
                .filter(unit -> value % unit.size == 0)
                .findFirst()
                .orElseThrow();
        return value == 0 ? "0" : (long) (value / largest.size) + largest.name;
    }

    @Override
    public String kind() {
        return "integer";
    }
}
