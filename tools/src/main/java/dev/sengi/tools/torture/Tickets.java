package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.SequencePosition;
import dev.sengi.spi.Session;
import java.util.List;
import java.util.SplittableRandom;

/** The work on schemas and sequences. One sequence lasts, and no number that a commit took from it may come again. */
final class Tickets {
    private static final String SCHEMA = "booth";
    private static final String SEQUENCE = SchemaNames.qualify(SCHEMA, "tickets");
    private static final String SCRATCH_SCHEMA = "annex";
    private static final int MOST_AT_ONCE = 1500;

    private final Session session;
    private final SplittableRandom random;
    private final Journal journal;

    Tickets(Session session, SplittableRandom random, Journal journal) {
        this.session = session;
        this.random = random;
        this.journal = journal;
    }

    /** The highest number that the database will not hand out again. */
    static long lastIn(CatalogView catalog) {
        CatalogObject found = catalog.relation(SEQUENCE);
        if (found == null) return 0;
        SequencePosition position = requireNonNull(catalog.sequence(found.id())).position();
        return position.called() ? position.value() : position.value() - 1;
    }

    /** One transaction, which often writes nothing but the sequence's position. */
    void draw() {
        boolean synchronous = session.synchronousCommit();
        try {
            session.setSynchronousCommit(true);
            session.begin(Isolation.READ_COMMITTED, false);
            session.objects().createSchema(SCHEMA, true);
            session.objects().createSequence(SEQUENCE, SequenceChange.NONE, true);
            changeSomething();
            int id = session.sequences().find(WrittenNames.write(SEQUENCE));
            long first = session.sequences().next(id);
            for (int more = random.nextBoolean() ? 0 : random.nextInt(MOST_AT_ONCE); more > 0; more--)
                session.sequences().next(id);
            Event drawn = new Event.Drawn(first, session.sequences().current(id));
            if (random.nextInt(4) == 0) return;
            session.commit();
            journal.add(drawn);
        } finally {
            session.rollback();
            session.setSynchronousCommit(synchronous);
        }
    }

    private void changeSomething() {
        ObjectEditor objects = session.objects();
        switch (random.nextInt(8)) {
            case 0 -> objects.alterSequence(SEQUENCE, SequenceChange.NONE);
            case 1 -> {
                objects.createSchema(SCRATCH_SCHEMA, true);
                int sequenceId =
                        requireNonNull(session.catalog().relation(SEQUENCE)).id();
                Definition view =
                        new Definition(ObjectKind.VIEW, "select", List.of(), List.of(Dependency.on(sequenceId)));
                objects.define(SchemaNames.qualify(SCRATCH_SCHEMA, "shown"), view, true);
            }
            case 2 -> objects.drop(ObjectKind.SCHEMA, List.of(SCRATCH_SCHEMA), true, true);
            case 3 ->
                session.schema()
                        .createTable(
                                TableDefinition.named(SchemaNames.qualify("pg_temp", "stubs"))
                                        .column("id", DataType.INTEGER)
                                        .identity("id"),
                                true);
            default -> {}
        }
    }
}
