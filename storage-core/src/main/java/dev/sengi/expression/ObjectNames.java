package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.util.NamedOid;

/** The catalog's part in the values of {@code regclass} and its kin. */
public interface ObjectNames {
    /** The object that the text names, as a value of the kind. It fails if there is none. */
    NamedOid find(DataType.Kind kind, String written);

    /** The oid with its object's name, or with its digits if there is no such object. */
    NamedOid name(DataType.Kind kind, long oid);
}
