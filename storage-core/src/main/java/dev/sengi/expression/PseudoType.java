package dev.sengi.expression;

import dev.sengi.type.DeclaredType;
import dev.sengi.type.TypeCategory;

/** What a signature may name in place of a type. The polymorphic ones mean what they do in PostgreSQL. */
public enum PseudoType implements DeclaredType {
    /** Any type, unrelated to the other arguments'. */
    ANY("any"),
    /** Any type, but the same one wherever a signature has this or the next two. */
    ANY_ELEMENT("anyelement"),
    ANY_NON_ARRAY("anynonarray"),
    ANY_ENUM("anyenum"),
    ANY_ARRAY("anyarray"),
    /** Types that are converted to a common one, wherever a signature has this or the next. */
    ANY_COMPATIBLE("anycompatible"),
    ANY_COMPATIBLE_ARRAY("anycompatiblearray");

    private final String sqlName;

    PseudoType(String sqlName) {
        this.sqlName = sqlName;
    }

    @Override
    public String sqlName() {
        return sqlName;
    }

    @Override
    public TypeCategory category() {
        return TypeCategory.PSEUDO;
    }

    public boolean isArray() {
        return this == ANY_ARRAY || this == ANY_COMPATIBLE_ARRAY;
    }

    public boolean isCompatible() {
        return this == ANY_COMPATIBLE || this == ANY_COMPATIBLE_ARRAY;
    }
}
