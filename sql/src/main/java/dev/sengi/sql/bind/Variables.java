package dev.sengi.sql.bind;

import dev.sengi.expression.Scalar;
import org.jspecify.annotations.Nullable;

/** The variables of a function, as one of its statements sees them. */
public interface Variables {
    /** What a name means that is both a variable's and a column's. */
    enum Conflict {
        ERROR,
        USE_VARIABLE,
        USE_COLUMN
    }

    Conflict onConflict();

    /**
     * What reads the variable, or a record's field; null if there is none.
     *
     * @param required whether a record that lacks the field is an error, since nothing else answers to the name
     */
    @Nullable
    Scalar find(@Nullable String qualifier, String name, boolean required);
}
