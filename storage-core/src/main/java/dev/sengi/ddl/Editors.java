package dev.sengi.ddl;

import dev.sengi.constraint.PendingChecks;
import dev.sengi.expression.Context;
import dev.sengi.guard.CallGuard;
import dev.sengi.table.SchemaView;
import dev.sengi.write.TupleWriter;

/** One backend's editors of the schema, each handed those that it builds on. */
public final class Editors {
    final SchemaView schema;
    final ForeignKeyEditor foreignKeys;
    final IndexEditor indexes;
    final ConstraintEditor constraints;
    final TableRewrite rewrite;
    final ColumnEditor columns;
    final ColumnTypeEditor columnTypes;
    final TableEditor tables;
    final IndexBuilder builder;
    final SequenceEditor sequences;
    final IdentityEditor identities;
    final NameEditor names;
    final DefinitionEditor definitions;
    final CommentEditor comments;
    final EnumEditor enums;
    public final Drops drops;

    public Editors(
            SchemaView schema,
            PendingChecks checks,
            IndexBuilder builder,
            RowValidator rows,
            TupleWriter tuples,
            CallGuard guard) {
        Context context = builder.context;
        this.builder = builder;
        this.schema = schema;
        foreignKeys = new ForeignKeyEditor(schema, rows);
        indexes = new IndexEditor(schema, checks, builder, foreignKeys, context);
        constraints = new ConstraintEditor(schema, checks, indexes, foreignKeys, rows, context);
        rewrite = new TableRewrite(schema, indexes, tuples, builder.transactions, builder.pacer, guard);
        sequences = new SequenceEditor(schema);
        drops = new Drops(schema, checks, foreignKeys);
        names = new NameEditor(schema);
        definitions = new DefinitionEditor(schema);
        comments = new CommentEditor(schema);
        identities = new IdentityEditor(schema, constraints, sequences, names, drops);
        columnTypes =
                new ColumnTypeEditor(schema, constraints, indexes, foreignKeys, rewrite, rows, context, sequences);
        columns = new ColumnEditor(schema, constraints, indexes, foreignKeys, rewrite, rows, context, sequences, drops);
        tables = new TableEditor(schema, checks, columns, constraints, indexes, sequences, rewrite, context);
        enums = new EnumEditor(schema, columns, constraints, rewrite, checks);
        drops.typeUses = enums::dropUses;
    }
}
