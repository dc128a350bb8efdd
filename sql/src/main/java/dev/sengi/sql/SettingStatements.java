package dev.sengi.sql;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionSettings;
import dev.sengi.sql.settings.KnownSettings;
import dev.sengi.sql.settings.Setting;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.syntax.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs {@code show}, {@code set}, {@code reset} and {@code discard}. */
final class SettingStatements {
    private final Session engine;
    private final TransactionBlock block;
    private final Settings settings;
    private final NamedStatements named;

    SettingStatements(Session engine, TransactionBlock block, Settings settings, NamedStatements named) {
        this.named = named;
        this.engine = engine;
        this.block = block;
        this.settings = settings;
    }

    static List<ResultColumn> columnsOf(Statement.Show show) {
        String name = show.name();
        Setting known = name == null ? null : KnownSettings.find(name);
        Stream<String> labels = name == null
                ? Stream.of("name", "setting", "description")
                : Stream.of(known == null ? name : known.name());
        return labels.map(label -> new ResultColumn(label, DataType.TEXT, null, null))
                .toList();
    }

    Result show(Statement.Show show) {
        block.enter();
        RowQueue rows = new RowQueue(Long.MAX_VALUE);
        String name = show.name();
        if (name != null) {
            rows.add(new Object[] {valueOf(name)});
        } else {
            for (SessionSettings.Description setting : settings.describe())
                rows.add(new Object[] {setting.name(), valueOf(setting.name()), setting.summary()});
        }
        return new Result("SHOW", columnsOf(show), rows, false, engine.timeZone());
    }

    private String valueOf(String name) {
        String value = settings.find(name);
        if (value == null) throw KnownSettings.unknown(name);
        return value;
    }

    void set(Statement.SetSetting set) {
        if (set.local()) block.warnUnlessExplicit("SET LOCAL");
        settings.set(set.name(), set.value(), set.local());
    }

    void setCharacteristics(Statement.Modes modes, boolean local) {
        Isolation level = modes.isolation();
        if (level != null)
            settings.set(KnownSettings.DEFAULT_ISOLATION.name(), TransactionBlock.spelling(level), local);
        Boolean readOnly = modes.readOnly();
        if (readOnly != null) settings.set(KnownSettings.DEFAULT_READ_ONLY.name(), readOnly.toString(), local);
        Boolean deferrable = modes.deferrable();
        if (deferrable != null) settings.set(KnownSettings.DEFAULT_DEFERRABLE.name(), deferrable.toString(), local);
    }

    void reset(@Nullable String name) {
        if (name == null) settings.resetAll();
        else settings.set(name, null, false);
    }

    /** Returns the command tag. A plan is checked before each run, so there is never a need to discard one. */
    String discard(Statement.Discard what) {
        if (what == Statement.Discard.ALL) block.requireNone("DISCARD ALL");
        block.enter();
        if (what == Statement.Discard.ALL) {
            settings.resetAll();
            named.removeAll();
            block.portals.closeAll();
            engine.context().services().unlockAll();
        }
        if (what == Statement.Discard.ALL || what == Statement.Discard.SEQUENCES)
            engine.sequences().forget();
        if ((what == Statement.Discard.ALL || what == Statement.Discard.TEMP)
                && engine.catalog().schema("pg_temp") != null) engine.objects().dropTemporaryObjects();
        return "DISCARD " + what;
    }
}
