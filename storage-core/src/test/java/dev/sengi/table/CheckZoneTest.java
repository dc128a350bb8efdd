package dev.sengi.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.ConstraintViolationException;
import dev.sengi.expression.Context;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CheckZoneTest {
    private static final Instant EVENING_IN_UTC = Instant.parse("2024-01-01T20:00:00Z");
    private static final Expression DAY = new Expression.Cast(Expression.column("at"), DataType.DATE);
    private static final Context TOKYO = new Context() {
        @Override
        public Instant transactionTime() {
            return EVENING_IN_UTC;
        }

        @Override
        public ZoneId timeZone() {
            return ZoneOffset.ofHours(9);
        }
    };

    @Test
    void aCheckFromBeforeSessionsHadAZoneStaysInUtc() {
        assertThat(passes(DAY.eq("2024-01-01"), false, null)).isTrue();
        assertThat(passes(DAY.eq("2024-01-01"), true, null)).isFalse();
    }

    @Test
    void unlessItTestsThePresentTime() {
        assertThat(passes(DAY.eq("2024-01-02"), false, Expression.now())).isTrue();
        assertThat(passes(DAY.eq("2024-01-02").and(DAY.eq(Expression.call("current_date"))), false, null))
                .isTrue();
    }

    private static boolean passes(Expression condition, boolean zoned, @Nullable Expression defaultValue) {
        Column column = new Column("at", DataType.TIMESTAMPTZ, true, defaultValue, Column.Identity.NONE, 1);
        TableEntry table = new TableEntry(
                1,
                "t",
                1,
                List.of(new TableEntry.StoredColumn(column, false, null, 0)),
                List.of(new TableEntry.StoredCheck(2, "c", condition, Attributes.NONE.with(Attribute.ZONED, zoned))));
        try {
            new RowRules("public", table, List.of(column), null, id -> null)
                    .check(new Object[] {EVENING_IN_UTC}, TOKYO);
            return true;
        } catch (ConstraintViolationException refused) {
            return false;
        }
    }
}
