package dev.sengi.sql.catalog;

import dev.sengi.expression.Expressions;
import dev.sengi.schema.Check;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.TableView;
import java.util.List;

/** A key, check or foreign key, with its table. */
record ConstraintEntry(ClassEntry table, TableView.ConstraintView view) {
    long oid() {
        return Oids.of(view.id());
    }

    String name() {
        return view.name();
    }

    Constraint definition() {
        return view.definition();
    }

    /** As {@code pg_constraint.contype} has it. */
    char kind() {
        if (definition() instanceof UniqueKey key) return key.primary() ? 'p' : 'u';
        return definition() instanceof Check ? 'c' : 'f';
    }

    /** The columns of its own table that it holds to. */
    List<String> columns() {
        if (definition() instanceof UniqueKey key) return key.columns();
        if (definition() instanceof Check check) return List.copyOf(Expressions.columnsOf(check.condition()));
        return ((ForeignKey) definition()).columns();
    }

    boolean deferrable() {
        return definition().deferral() != Deferral.NOT_DEFERRABLE;
    }

    boolean deferred() {
        return definition().deferral() == Deferral.INITIALLY_DEFERRED;
    }
}
