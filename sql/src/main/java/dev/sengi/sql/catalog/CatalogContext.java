package dev.sengi.sql.catalog;

import dev.sengi.expression.Context;
import dev.sengi.expression.ObjectNames;

/** The context of a statement that can read the system catalog. */
public interface CatalogContext extends Context {
    /** The same one for as long as the statement runs. */
    CatalogSnapshot catalog();

    @Override
    default ObjectNames objectNames() {
        return new AliasNames(catalog());
    }
}
