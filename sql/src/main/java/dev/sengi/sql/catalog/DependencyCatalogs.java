package dev.sengi.sql.catalog;

import dev.sengi.expression.Expressions;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceView;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code pg_depend} and {@code pg_description}, which speak of objects of any kind. */
final class DependencyCatalogs {
    private DependencyCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(
                2608,
                "pg_depend",
                "classid oid, objid oid, objsubid int4 = 0, refclassid oid, refobjid oid, refobjsubid int4, deptype char",
                (catalog, rows) -> {
                    for (ClassEntry relation : catalog.relations()) {
                        if (relation.id() != 0) ofRelation(catalog, relation, rows);
                    }
                    catalog.objects().forEach((oid, type) -> {
                        if (type.kind() != ObjectKind.TYPE) return;
                        rows.add(Oids.PG_TYPE, oid, Oids.PG_NAMESPACE, Oids.of(type.schemaId()), 0, 'n');
                        rows.add(Oids.PG_TYPE, Oids.arrayOf(oid), Oids.PG_TYPE, oid, 0, 'i');
                    });
                    catalog.objects().values().forEach(object -> ofCode(catalog, object, rows));
                    for (ConstraintEntry constraint : catalog.constraints().values())
                        ofConstraint(catalog, constraint, rows);
                    for (ColumnDefault each : ColumnDefault.all(catalog)) {
                        char type = each.column().generation() == null ? 'a' : 'i';
                        rows.add(
                                Oids.PG_ATTRDEF,
                                each.oid(),
                                Oids.PG_CLASS,
                                each.table().oid(),
                                each.number(),
                                type);
                        for (long sequence : each.sequences(catalog))
                            rows.add(Oids.PG_ATTRDEF, each.oid(), Oids.PG_CLASS, sequence, 0, 'n');
                    }
                });
        system.table(
                2609,
                "pg_description",
                "objoid oid, classoid oid, objsubid int4, description text",
                (catalog, rows) -> {
                    catalog.objects().forEach((oid, object) -> {
                        if (commentOn(object) != null) rows.add(oid, catalogOf(object), 0, commentOn(object));
                        ClassEntry relation = catalog.relation(oid);
                        if (relation == null || !relation.isTableOrView()) return;
                        for (int number : relation.columns().keySet()) {
                            String comment = catalog.live.columnComment(object.id(), number);
                            if (comment != null) rows.add(oid, Oids.PG_CLASS, number, comment);
                        }
                    });
                });
    }

    static @Nullable String commentOn(CatalogObject object) {
        return object.comment() == null && Oids.of(object.id()) == Oids.PUBLIC
                ? "standard public schema"
                : object.comment();
    }

    /** The oid of the system table that lists the object. */
    static long catalogOf(CatalogObject object) {
        return switch (object.kind().nameSpace()) {
            case SCHEMAS -> Oids.PG_NAMESPACE;
            case RELATIONS -> Oids.PG_CLASS;
            case TYPES -> Oids.PG_TYPE;
            case CONSTRAINTS -> Oids.PG_CONSTRAINT;
            case ROUTINES -> Oids.PG_PROC;
            case TRIGGERS -> Oids.PG_TRIGGER;
        };
    }

    private static void ofRelation(CatalogSnapshot catalog, ClassEntry relation, SystemRelation.Rows rows) {
        long oid = relation.oid();
        if (relation.kind() == 'i') return;
        rows.add(Oids.PG_CLASS, oid, Oids.PG_NAMESPACE, relation.schemaOid(), 0, 'n');
        if (relation.isTableOrView()) rows.add(Oids.PG_TYPE, Oids.rowTypeOf(oid), Oids.PG_CLASS, oid, 0, 'i');
        SequenceView sequence = catalog.live.sequence(relation.id());
        if (sequence != null && sequence.owner() != null) {
            Dependency owner = sequence.owner();
            rows.add(
                    Oids.PG_CLASS,
                    oid,
                    Oids.PG_CLASS,
                    Oids.of(owner.objectId()),
                    owner.columnNumber(),
                    sequence.identity() ? 'i' : 'a');
        }
        for (IndexView index : relation.indexes()) {
            if (index.constraint() != null) continue;
            Set<String> columns = new LinkedHashSet<>(index.definition().included());
            for (IndexKey key : index.definition().keys()) columns.addAll(Expressions.columnsOf(key.expression()));
            if (index.definition().predicate() != null)
                columns.addAll(Expressions.columnsOf(index.definition().predicate()));
            for (String column : columns)
                rows.add(Oids.PG_CLASS, Oids.of(index.id()), Oids.PG_CLASS, oid, relation.numberOf(column), 'a');
        }
        if (relation.kind() == 'v') ofView(catalog, relation, rows);
    }

    /** It depends on a whole relation only if it uses none of its columns. */
    private static void ofView(CatalogSnapshot catalog, ClassEntry view, SystemRelation.Rows rows) {
        long rule = Oids.ruleOf(view.oid());
        rows.add(Oids.PG_REWRITE, rule, Oids.PG_CLASS, view.oid(), 0, 'i');
        Set<Dependency> all = new LinkedHashSet<>(catalog.live.dependencies(view.id()));
        for (Dependency each : List.copyOf(all)) {
            if (each.columnNumber() != 0) all.remove(Dependency.on(each.objectId()));
        }
        for (Dependency each : all) {
            CatalogObject used = catalog.objects().get(Oids.of(each.objectId()));
            if (used != null)
                rows.add(Oids.PG_REWRITE, rule, catalogOf(used), Oids.of(used.id()), each.columnNumber(), 'n');
        }
    }

    private static void ofCode(CatalogSnapshot catalog, CatalogObject object, SystemRelation.Rows rows) {
        long oid = Oids.of(object.id());
        if (object.kind() == ObjectKind.FUNCTION)
            rows.add(Oids.PG_PROC, oid, Oids.PG_NAMESPACE, Oids.of(object.schemaId()), 0, 'n');
        else if (object.kind() != ObjectKind.TRIGGER) return;
        for (Dependency each : catalog.live.dependencies(object.id())) {
            CatalogObject used = catalog.objects().get(Oids.of(each.objectId()));
            char type = each.equals(Dependency.on(object.tableId())) ? 'a' : 'n';
            if (used != null)
                rows.add(catalogOf(object), oid, catalogOf(used), Oids.of(used.id()), each.columnNumber(), type);
        }
    }

    private static void ofConstraint(CatalogSnapshot catalog, ConstraintEntry constraint, SystemRelation.Rows rows) {
        long oid = constraint.oid();
        long index = Oids.of(constraint.view().indexId());
        for (int number : constraint.table().numbersOf(constraint.columns()))
            rows.add(Oids.PG_CONSTRAINT, oid, Oids.PG_CLASS, constraint.table().oid(), number, 'a');
        if (constraint.definition() instanceof UniqueKey)
            rows.add(Oids.PG_CLASS, index, Oids.PG_CONSTRAINT, oid, 0, 'i');
        ClassEntry parent = catalog.parentOf(constraint);
        if (parent != null && constraint.definition() instanceof ForeignKey key) {
            rows.add(Oids.PG_CONSTRAINT, oid, Oids.PG_CLASS, index, 0, 'n');
            for (int number : parent.numbersOf(key.parentColumns()))
                rows.add(Oids.PG_CONSTRAINT, oid, Oids.PG_CLASS, parent.oid(), number, 'n');
        }
    }
}
