package dev.sengi.sql;

import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.syntax.Statement;

/** Runs the statements that need no plan. */
final class UtilityStatements {
    private final Runnable checkpoint;
    private final Session engine;
    private final TransactionBlock block;
    private final SettingStatements settings;

    UtilityStatements(
            Runnable checkpoint, Session engine, TransactionBlock block, Settings settings, NamedStatements named) {
        this.checkpoint = checkpoint;
        this.engine = engine;
        this.block = block;
        this.settings = new SettingStatements(engine, block, settings, named);
    }

    Result run(Statement statement) {
        return statement instanceof Statement.Show show ? settings.show(show) : Result.ofTag(perform(statement));
    }

    /** Returns the command tag. */
    private String perform(Statement statement) {
        if (statement instanceof Statement.Commit || statement instanceof Statement.Rollback) block.warnUnlessBegun();
        if (statement instanceof Statement.Discard discard) return settings.discard(discard);
        if (statement instanceof Statement.Commit) return block.commit() ? "COMMIT" : "ROLLBACK";
        if (statement instanceof Statement.Rollback) {
            block.rollback();
            return "ROLLBACK";
        }
        if (statement instanceof Statement.RollbackTo to) {
            block.rollbackTo(to.name(), TransactionBlock.LATEST);
            return "ROLLBACK";
        }
        if (statement instanceof Statement.Invalid invalid) {
            if (block.state() != TransactionBlock.State.FAILED
                    || !invalid.sqlState().equals(SqlState.SYNTAX_ERROR)) block.enter();
            throw invalid.failure();
        }
        if (statement instanceof Statement.Maintain maintain) return maintain(maintain);
        if (statement instanceof Statement.Begin && block.state() == TransactionBlock.State.EXPLICIT)
            engine.notice(
                    Notice.warning(SqlState.ACTIVE_SQL_TRANSACTION, "there is already a transaction in progress"));
        block.enter();
        return performInTransaction(statement);
    }

    private String maintain(Statement.Maintain statement) {
        block.requireNone(statement.description());
        requireWritable(statement.tag());
        statement.work().accept(engine.maintenance());
        return statement.tag();
    }

    /** As in PostgreSQL, a read-only transaction may do upkeep. */
    private void requireWritable(String tag) {
        if (tag.equals("ANALYZE")) return;
        if (tag.equals("VACUUM") || tag.equals("REINDEX")) block.requireWritesAllowed();
        else block.requireWritable(tag);
    }

    private String performInTransaction(Statement statement) {
        if (statement instanceof Statement.Begin begin) {
            block.begin(begin.modes());
            return begin.tag();
        } else if (statement instanceof Statement.Savepoint savepoint) {
            block.savepoint(savepoint.name());
            return "SAVEPOINT";
        } else if (statement instanceof Statement.Release release) {
            block.release(release.name(), TransactionBlock.LATEST);
            return "RELEASE";
        } else if (statement instanceof Statement.Define define) {
            requireWritable(define.tag());
            define.tables().forEach(name -> SystemCatalog.refuseDefinition(engine, define.tag(), name));
            block.markQueried();
            define.work().accept(engine);
            return define.tag();
        } else if (statement instanceof Statement.LockTables lock) {
            block.requireBlock("LOCK TABLE");
            lock.tables().forEach(name -> SystemCatalog.refuseChange(engine, name));
            for (String table : lock.tables()) engine.table(table, lock.mode(), lock.policy());
            return "LOCK TABLE";
        } else if (statement instanceof Statement.SetConstraints set) {
            block.warnUnlessExplicit("SET CONSTRAINTS");
            engine.setConstraints(set.names(), set.deferred());
            return "SET CONSTRAINTS";
        } else if (statement instanceof Statement.SetTransaction set) {
            block.warnUnlessExplicit("SET TRANSACTION");
            block.setModes(set.modes());
            return "SET";
        } else if (statement instanceof Statement.SetSetting set) {
            settings.set(set);
            return "SET";
        } else if (statement instanceof Statement.SetCharacteristics set) {
            settings.setCharacteristics(set.modes(), set.local());
            return "SET";
        } else if (statement instanceof Statement.Reset reset) {
            settings.reset(reset.name());
            return "RESET";
        } else if (statement instanceof Statement.Checkpoint) {
            checkpoint.run();
            return "CHECKPOINT";
        }
        throw new IllegalArgumentException("This statement needs a plan: " + statement.getClass());
    }
}
