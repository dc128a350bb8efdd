package dev.sengi.spi;

import java.util.Locale;

/** The kinds of thing in the catalog. Their names are part of the format. */
public enum ObjectKind {
    SCHEMA(NameSpace.SCHEMAS),
    TABLE(NameSpace.RELATIONS),
    INDEX(NameSpace.RELATIONS),
    SEQUENCE(NameSpace.RELATIONS),
    VIEW(NameSpace.RELATIONS),
    TYPE(NameSpace.TYPES),
    CONSTRAINT(NameSpace.CONSTRAINTS),
    /** A function or a procedure. */
    FUNCTION(NameSpace.ROUTINES),
    TRIGGER(NameSpace.TRIGGERS);

    /** Objects whose names must differ: within the database, a schema, or for constraints and triggers a table. */
    public enum NameSpace {
        SCHEMAS,
        RELATIONS,
        TYPES,
        CONSTRAINTS,
        /** Namesakes must differ in their parameters, which is for {@code sql} to see to. */
        ROUTINES,
        TRIGGERS
    }

    private final NameSpace nameSpace;

    ObjectKind(NameSpace nameSpace) {
        this.nameSpace = nameSpace;
    }

    public NameSpace nameSpace() {
        return nameSpace;
    }

    /** As SQL and messages call it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
