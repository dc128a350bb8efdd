package dev.sengi.expression;

import dev.sengi.expression.Computed.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.type.Times;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Finds what builds each named call; the package's documentation lists the names. */
final class Calls {
    private static final int MANY = Integer.MAX_VALUE;
    private static final Map<String, Resolver> RESOLVERS = new HashMap<>();
    private static final Set<String> TAKE_INTERVALS = Set.of("+", "-", "*", "/", "%", "interval");

    static {
        for (String name : List.of("+", "-", "*", "/", "%")) define(name, 1, 2, a -> Arithmetic.operator(name, a));
        for (String name : List.of("=", "<>", "!=", "<", "<=", ">", ">=")) {
            define(name, 2, 2, a -> Comparisons.compare(name, a.get(0), a.get(1)));
        }
        for (String name : List.of("and", "or")) define(name, 1, MANY, a -> Logic.chain(name, a));
        for (String value : List.of("null", "true", "false")) {
            for (String name : List.of("is " + value, "is not " + value))
                define(name, 1, 1, a -> Logic.test(name, a.get(0)));
        }
        for (String name : TextFunctions.names()) define(name, 1, 3, a -> TextFunctions.resolve(name, a));
        for (String name : SequenceFunctions.names()) define(name, 0, 3, a -> SequenceFunctions.resolve(name, a));
        define("not", 1, 1, a -> Logic.not(a.get(0)));
        define("||", 2, 2, a -> TextFunctions.concatenate(a.get(0), a.get(1)));
        defineBoth("is distinct from", "is not distinct from", 2, 2, a -> Comparisons.isDistinct(a.get(0), a.get(1)));
        defineBoth("between", "not between", 3, 3, a -> Comparisons.between(a.get(0), a.get(1), a.get(2)));
        defineBoth("in", "not in", 2, MANY, a -> InList.of(a.get(0), a.subList(1, a.size())));
        defineBoth("like", "not like", 2, 3, a -> LikePattern.resolve(false, a));
        defineBoth("ilike", "not ilike", 2, 3, a -> LikePattern.resolve(true, a));
        define("case", 2, MANY, Logic::searchedCase);
        define("case of", 3, MANY, a -> Logic.simpleCase(a.get(0), a.subList(1, a.size())));
        define("coalesce", 1, MANY, Logic::coalesce);
        define("greatest", 1, MANY, a -> Logic.extreme(true, a));
        define("least", 1, MANY, a -> Logic.extreme(false, a));
        define("nullif", 2, 2, a -> Comparisons.nullIf(a.get(0), a.get(1)));
        define("interval", 1, 1, a -> TimeArithmetic.interval(a.get(0)));
        define("abs", 1, 1, Arithmetic::abs);
        define("round", 1, 2, Arithmetic::round);
        for (String name : List.of("now", "current_timestamp")) {
            defineSource(name, DataType.TIMESTAMPTZ, Volatility.STABLE, (row, context) -> context.transactionTime());
        }
        defineSource(
                "current_date",
                DataType.DATE,
                Volatility.STABLE,
                (row, context) -> Times.clock(context.transactionTime(), context.timeZone())
                        .toLocalDate());
        defineSource(
                "random",
                DataType.DOUBLE,
                Volatility.VOLATILE,
                (row, context) -> ThreadLocalRandom.current().nextDouble());
        for (String name : List.of("gen_random_uuid", "uuid_generate_v4")) {
            defineSource(name, DataType.UUID, Volatility.VOLATILE, (row, context) -> UUID.randomUUID());
        }
    }

    private record Resolver(int fewest, int most, Function<List<Scalar>, Scalar> build) {}

    private Calls() {}

    static boolean exists(String name) {
        return RESOLVERS.containsKey(name);
    }

    static Scalar resolve(String name, List<Scalar> arguments) {
        Resolver resolver = RESOLVERS.get(name);
        if (resolver == null || arguments.size() < resolver.fewest || arguments.size() > resolver.most) {
            throw CallErrors.undefined(name, arguments);
        }
        if (!TAKE_INTERVALS.contains(name) && arguments.stream().anyMatch(IntervalScalar.class::isInstance)) {
            throw IntervalScalar.misplaced();
        }
        return resolver.build.apply(arguments);
    }

    private static void define(String name, int fewest, int most, Function<List<Scalar>, Scalar> build) {
        RESOLVERS.put(name, new Resolver(fewest, most, build));
    }

    private static void defineBoth(
            String name, String negation, int fewest, int most, Function<List<Scalar>, Scalar> build) {
        define(name, fewest, most, build);
        define(negation, fewest, most, build.andThen(Logic::not));
    }

    private static void defineSource(String name, DataType type, Volatility volatility, Computed.Body body) {
        define(name, 0, 0, none -> Computed.of(type, volatility, none, body));
    }
}
