package dev.sengi.sql.exec;

import dev.sengi.expression.Composite;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.batch.BatchRun;
import dev.sengi.sql.batch.Place;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds out what expressions read, and whether they may be evaluated for a batch of rows ahead of their reader. */
final class ExpressionReads {
    private final Set<Place> places = new LinkedHashSet<>();
    private boolean needsSession;
    private boolean understood = true;

    private ExpressionReads() {}

    static BatchRun.Inputs of(List<Scalar> scalars) {
        ExpressionReads reads = new ExpressionReads();
        scalars.forEach(reads::visit);
        return new BatchRun.Inputs(reads.places, reads.needsSession);
    }

    /** False for what has effects, for a subquery that is run again for other rows, and for anything unknown. */
    static boolean suitBatches(List<Scalar> scalars) {
        ExpressionReads reads = new ExpressionReads();
        for (Scalar scalar : scalars) {
            if (scalar.isVolatile()) return false;
            reads.visit(scalar);
        }
        return reads.understood;
    }

    /** The place that the expression reads if it does nothing else; otherwise null. */
    static @Nullable Place placeOf(Scalar scalar) {
        if (scalar instanceof Leaves.CarriedValue carried && carried.converted() == null)
            return placeOf(carried.leaf());
        return scalar instanceof Leaves.ColumnValue column
                ? Place.value(column.slot(), column.index(), column.type())
                : null;
    }

    /** Not by recursion, which the JIT compiler would spend longer on than on any loop of a scan. */
    private void visit(Scalar whole) {
        Queue<Scalar> parts = new ArrayDeque<>();
        for (Scalar part = whole; part != null; part = parts.poll()) note(part, parts);
    }

    private void note(Scalar scalar, Queue<Scalar> parts) {
        Place place = placeOf(scalar);
        if (place != null) {
            places.add(place);
        } else if (scalar instanceof Composite call) {
            needsSession |= call.needsSession();
            parts.addAll(call.operands());
        } else if (scalar instanceof Leaves.CarriedValue carried) {
            parts.add(carried.leaf());
            if (carried.converted() != null) parts.add(carried.converted());
        } else if (scalar instanceof Leaves.Presence presence) {
            places.add(Place.whole(presence.slot()));
        } else if (scalar instanceof Leaves.StandIn link) {
            parts.add(link.subplan());
        } else if (scalar instanceof Subquery query && query.outerRows.areNone()) {
            needsSession = true;
            if (query instanceof Subquery.In in) parts.add(in.sought);
        } else if (!Scalars.isConstant(scalar) && !(scalar instanceof Leaves.Given)) {
            understood = false;
        }
    }
}
