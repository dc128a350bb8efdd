package dev.sengi.spi;

import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.SchemaNames;
import java.util.List;

/** A table's definition at one moment. Immutable. Every constraint and index has its name filled in. */
public interface TableView {
    /** Unique among tables, indexes and constraints. */
    int id();

    String name();

    String schema();

    /** The name by which the engine finds it, whatever the search path. */
    String qualifiedName();

    /** The name by which the Java API knows it: a plain one if it is in {@code public}. */
    default String shortName() {
        return SchemaNames.shortest(schema(), name());
    }

    /** As messages show it: behind its schema, unless that is {@code public}. */
    default String displayName() {
        return SchemaNames.display(shortName());
    }

    /** A column's number, from 1, which counts dropped columns and so never changes. */
    int columnNumber(int position);

    /** The id of the sequence that numbers a serial or identity column; else 0. */
    int sequenceId(int position);

    /** The file that holds its rows. */
    int fileId();

    /** In the order of a row's values. Dropped columns are not among them. */
    List<Column> columns();

    /** The column's position, or -1. */
    int columnIndex(String name);

    /** In order of creation, in every state. */
    List<IndexView> indexes();

    /** In order of creation. A foreign key has its parent's columns filled in. */
    List<ConstraintView> constraints();

    /** The ids of its triggers, disabled ones too, in order of name. */
    List<Integer> triggerIds();

    /**
     * Whether a write may run a stored function: in a trigger, a default or a check, of this table or of one that its
     * foreign keys' actions reach. Such a function must see each row before the next is made.
     */
    boolean runsRoutines();

    /** The names that its dropped columns had. */
    List<String> droppedColumns();

    /** The declarations that it has met, oldest first. */
    List<DeclarationMark> declarations();

    /** How many pages the table has now, as a measure of its size. */
    int pageCount();

    /**
     * A constraint as the catalog has it.
     *
     * @param indexId the index that enforces a unique key, or that a foreign key refers to; else 0
     */
    record ConstraintView(int id, String name, Constraint definition, int indexId, ConstraintOptions options) {}
}
