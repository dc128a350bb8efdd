package dev.sengi.bench.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class AccountsTest {
    private final Account row = Accounts.row(7);

    @Test
    void theCheckCountsCredits() {
        var credited = new Account(7, row.email(), row.balance() + 3 * Accounts.CREDIT, row.note());
        assertThat(Accounts.check(7, credited)).isEqualTo(3);
    }

    @Test
    void theCheckRefusesAFaultInAnyColumn() {
        for (Account wrong : Arrays.asList(
                null,
                new Account(8, row.email(), row.balance(), row.note()),
                new Account(7, Accounts.email(8), row.balance(), row.note()),
                new Account(7, row.email(), row.balance() + 1, row.note()),
                new Account(7, row.email(), row.balance(), Accounts.note(8)),
                new Account(7, row.email(), row.balance(), row.note().replaceAll(".$", "?")))) {
            assertThatIllegalStateException().isThrownBy(() -> Accounts.check(7, wrong));
        }
    }
}
