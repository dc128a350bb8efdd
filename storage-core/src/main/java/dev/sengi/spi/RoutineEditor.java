package dev.sengi.spi;

import dev.sengi.schema.TableLockMode;
import java.util.List;

/** Changes to stored functions and triggers, which a name alone does not tell apart. The rules of {@link SchemaEditor} hold. */
public interface RoutineEditor {
    /**
     * Waits for whoever is giving a function this name, and keeps others from doing so. Returns it {@linkplain
     * SchemaNames qualified} as a new function's would be.
     */
    String claimName(String name);

    /** Locks a function, or the table of a trigger. Returns false if it is gone. */
    boolean lock(int id, TableLockMode mode);

    /** Returns the id. A function's name must have been claimed. A trigger's first dependency is its table. */
    int create(String name, Definition definition);

    /** Here and below, the caller has locked the object. */
    void replace(int id, Definition definition);

    /** A qualified name moves a function to that schema. */
    void rename(int id, String name);

    void comment(int id, String text);

    void drop(List<Integer> ids, boolean cascade);
}
