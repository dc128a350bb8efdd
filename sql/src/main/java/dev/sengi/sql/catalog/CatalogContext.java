package dev.sengi.sql.catalog;

import dev.sengi.expression.Context;
import dev.sengi.expression.ObjectNames;
import dev.sengi.spi.Session;
import java.time.Instant;

/** The context of a statement that can read the system catalog. */
public interface CatalogContext extends Context {
    /** For an expression that is evaluated while its statement is bound. */
    static CatalogContext of(Session session) {
        CatalogSnapshot catalog = new CatalogSnapshot(session);
        return new CatalogContext() {
            @Override
            public CatalogSnapshot catalog() {
                return catalog;
            }

            @Override
            public Instant transactionTime() {
                return session.transactionTime();
            }
        };
    }

    /** The same one for as long as the statement runs. */
    CatalogSnapshot catalog();

    @Override
    default ObjectNames objectNames() {
        return new AliasNames(catalog());
    }
}
