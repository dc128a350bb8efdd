package dev.sengi.spi;

import dev.sengi.schema.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the catalog holds, as one session sees it: the latest commits and its own changes, without other sessions'
 * temporary objects. It takes no locks, so a look-up gives null for what has been dropped since it was listed.
 */
public interface CatalogView {
    /** Every object, constraints too, in order of creation. */
    List<CatalogObject> objects();

    /** Any object but a check or a unique key, which are parts of a {@link #table}. */
    @Nullable
    CatalogObject object(int id);

    /** A table, index, sequence or view. A name that is not {@linkplain SchemaNames qualified} is sought on the search path. */
    @Nullable
    CatalogObject relation(String name);

    @Nullable
    CatalogObject schema(String name);

    /** The stored functions and procedures that a name may stand for, in the order of the search path. */
    List<CatalogObject> routines(String name);

    /** An enum type, sought as a relation is. */
    @Nullable
    DataType type(String name);

    @Nullable
    DataType type(int id);

    @Nullable
    TableView table(int id);

    @Nullable
    SequenceView sequence(int id);

    @Nullable
    Definition definition(int id);

    /** The comment on a column of a table or a view, by its {@linkplain TableView#columnNumber number}. */
    @Nullable
    String columnComment(int id, int columnNumber);

    /** What the object cannot exist without, apart from its schema. */
    List<Dependency> dependencies(int id);

    /** The schemas of the search path that exist, in order. */
    List<String> searchPath();

    /** A relation's plain name if that finds it on the search path, and else its qualified one. */
    default String visibleName(CatalogObject relation) {
        CatalogObject found = relation(relation.name());
        return found != null && found.id() == relation.id() ? relation.name() : relation.qualifiedName();
    }
}
