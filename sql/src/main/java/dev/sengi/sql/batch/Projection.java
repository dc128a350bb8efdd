package dev.sengi.sql.batch;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.type.ColumnVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the columns of a flow: some of its input's, and some that are computed, in the order of their adding. */
public final class Projection {
    private static final int COMPUTED = -1;

    private final Flow input;
    private final List<Place> layout = new ArrayList<>();

    /** For each column, which of the input's it is. */
    private final List<Integer> sources = new ArrayList<>();

    private final List<@Nullable Scalar> values = new ArrayList<>();

    Projection(Flow input) {
        this.input = input;
    }

    /** The input with a select list in a slot. All its values are computed, as they may fail, but only the needed kept. */
    public static Flow into(Flow input, int slot, List<Scalar> outputs, Set<Place> needed) {
        Projection projection = new Projection(input);
        for (int i = 0; i < input.layout.size(); i++) {
            if (input.layout.get(i).slot() != slot && input.layout.get(i).serves(needed)) projection.keep(i);
        }
        if (needed.contains(Place.whole(slot)))
            projection.add(Place.presence(slot, outputs.size()), Scalars.constant(DataType.BOOLEAN, true));
        for (int i = 0; i < outputs.size(); i++) {
            Place place = Place.value(slot, i, outputs.get(i).type());
            if (place.serves(needed) || input.run.placeOf(outputs.get(i)) == null)
                projection.add(place, outputs.get(i));
        }
        return only(projection.flow(), needed);
    }

    /** The flow without the columns that a reader of those places does not need. */
    static Flow only(Flow input, Set<Place> needed) {
        Projection projection = new Projection(input);
        return projection.keep(needed).length == input.layout.size() ? input : projection.flow();
    }

    /** Returns the columns. */
    int[] keep(Set<Place> needed) {
        return IntStream.range(0, input.layout.size())
                .filter(column -> input.layout.get(column).serves(needed))
                .map(this::keep)
                .toArray();
    }

    private int keep(int source) {
        int known = sources.indexOf(source);
        return known >= 0 ? known : add(input.layout.get(source), source, null);
    }

    /** Returns the column that has the value. */
    int add(Scalar value) {
        int source = sourceOf(value);
        return source == COMPUTED ? add(Place.temporary(value.type()), COMPUTED, value) : keep(source);
    }

    int[] addAll(List<Scalar> all) {
        return all.stream().mapToInt(this::add).toArray();
    }

    private void add(Place place, Scalar value) {
        int source = sourceOf(value);
        add(place, source, source == COMPUTED ? value : null);
    }

    private int add(Place place, int source, @Nullable Scalar value) {
        layout.add(place);
        sources.add(source);
        values.add(value);
        return layout.size() - 1;
    }

    private int sourceOf(Scalar value) {
        Place place = input.run.placeOf(value);
        return place == null ? COMPUTED : input.layout.indexOf(place);
    }

    Flow flow() {
        return input.through(layout, Projecting::new);
    }

    private final class Projecting extends Stage {
        private final Evaluator evaluator;
        private final @Nullable VectorExpression[] expressions = new VectorExpression[layout.size()];
        private final ColumnVector[] results = new ColumnVector[layout.size()];

        /** The rows of the input's batch that were put off because the values before them were long. */
        private @Nullable SelectionVector putOff;

        private @Nullable Batch current;

        private final Batch output = new Batch(layout) {
            @Override
            ColumnVector load(int column) {
                return expressions[column] != null
                        ? results[column]
                        : requireNonNull(current).column(sources.get(column));
            }
        };

        Projecting(Lane lane, BatchSource source) {
            super(source);
            evaluator = new Evaluator(lane, Projection.this.input.layout);
            for (int i = 0; i < expressions.length; i++) {
                Scalar value = values.get(i);
                if (value != null) expressions[i] = evaluator.compile(value);
            }
        }

        @Override
        @Nullable
        Batch produce() {
            if (putOff == null) {
                evaluator.throwFailure();
                current = input.next();
            }
            Batch batch = current;
            if (batch == null) return null;
            if (putOff != null) batch.selection.copy(putOff);
            evaluator.allowPause();
            for (int i = 0; i < expressions.length; i++) {
                VectorExpression expression = expressions[i];
                if (expression != null) results[i] = expression.evaluate(batch, batch.selection);
            }
            evaluator.cutAtFailure(batch.selection);
            output.forgetColumns();
            output.selection = upToPause(batch.selection);
            return output;
        }

        private SelectionVector upToPause(SelectionVector all) {
            putOff = null;
            if (all.count == 0 || all.rows[all.count - 1] < evaluator.limit()) return all;
            SelectionVector first = new SelectionVector();
            SelectionVector rest = new SelectionVector();
            for (int i = 0; i < all.count; i++) (all.rows[i] < evaluator.limit() ? first : rest).add(all.rows[i]);
            putOff = rest;
            return first;
        }
    }
}
