package dev.sengi.expression;

import dev.sengi.type.SqlType;
import dev.sengi.util.NamedOid;

/** The catalog's part in the values of {@code regclass} and its kin. */
public interface ObjectNames {
    /** The object that the text names, as a value of that type. It fails if there is none. */
    NamedOid find(SqlType<?> alias, String written);

    /** The oid with its object's name, or with its digits if there is no such object. */
    NamedOid name(SqlType<?> alias, long oid);
}
