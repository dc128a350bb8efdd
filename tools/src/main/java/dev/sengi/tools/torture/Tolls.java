package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Isolation;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Session;
import dev.sengi.sql.routine.RoutineSession;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The work on functions and triggers. Every change to one table is booked in another by its triggers, so after any crash
 * the two must have the same sum.
 */
final class Tolls {
    static final String SCHEMA = "gate";

    private static final String DEFINE = """
            begin
                create schema if not exists gate;
                create table if not exists gate.tolls (id int primary key, paid bigint check (paid >= 0));
                create table if not exists gate.book (change bigint);
                create or replace function gate.book() returns trigger language plpgsql as $$
                begin
                    if tg_when = 'BEFORE' then
                        new.paid := new.paid * 2 % 1000;
                        return new;
                    end if;
                    insert into gate.book values (coalesce(new.paid, 0) - coalesce(old.paid, 0));
                    return null;
                end $$;
                create or replace trigger doubled before insert or update on gate.tolls for each row execute function gate.book();
                create or replace trigger booked after insert or update or delete on gate.tolls for each row execute function gate.book();
            end""";

    private static final String PAY = """
            declare
                n int := %d;
            begin
                insert into gate.tolls select id, n from generate_series(n %% 7, 9) id on conflict (id) do update set paid = tolls.paid + n;
                begin
                    delete from gate.tolls where id = n %% 10;
                    update gate.tolls set paid = paid - n;
                exception when check_violation then
                    update gate.tolls set paid = paid + 1 where id < 3;
                end;
            end""";

    private Tolls() {}

    /** One transaction. */
    static void pay(Session session, SplittableRandom random) {
        try {
            session.begin(Isolation.READ_COMMITTED, false);
            RoutineSession routines = (RoutineSession) session.routines();
            if (session.findTable(SchemaNames.qualify(SCHEMA, "tolls")) == null || random.nextInt(4) == 0)
                routines.runBlock(DEFINE, false);
            routines.runBlock(PAY.formatted(random.nextInt(400)), false);
            if (random.nextInt(4) != 0) session.commit();
        } finally {
            session.rollback();
        }
    }

    /** Within a transaction. */
    static void check(Session session) {
        if (session.catalog().schema(SCHEMA) == null) return;
        try (Command command = session.command()) {
            long paid = sum(session, command, "tolls", 1);
            long booked = sum(session, command, "book", 0);
            if (paid != booked)
                throw new TortureFailure("the tolls come to " + paid + ", but their triggers booked " + booked);
        }
    }

    private static long sum(Session session, Command command, String table, int column) {
        Cursor rows = command.scan(
                session.table(SchemaNames.qualify(SCHEMA, table), TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT), null);
        long sum = 0;
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next())
            sum += (Long) requireNonNull(row[column]);
        return sum;
    }
}
