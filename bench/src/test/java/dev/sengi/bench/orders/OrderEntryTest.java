package dev.sengi.bench.orders;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.bench.store.SqlStore;
import java.sql.Connection;
import java.sql.Statement;
import org.junit.jupiter.api.Test;

class OrderEntryTest {
    private static final String[][] DAMAGE = {
        {"update warehouse set w_ytd = w_ytd + 0.01 where w_id = 2", "a warehouse's takings"},
        {"delete from history where h_c_id = 1", "a district's takings"},
        {"update district set d_next_o_id = d_next_o_id + 1", "next order number"},
        {"delete from orders where o_id = 2", "is skipped"},
        {"insert into new_order values (1, 1, -1)", "without a gap"},
        {"update orders set o_carrier_id = null where o_id = 1", "without a carrier"},
        {"delete from order_line where ol_o_id = 1 and ol_number = 1", "all its lines"},
        {"update customer set c_payment_cnt = 0 where c_id = 3", "in the history"},
        {"update customer set c_balance = c_balance + 1 where c_id = 3", "owes"},
        {"update stock set s_ytd = s_ytd + 1 where s_i_id = 7", "left the stock"}
    };

    @Test
    void theWorkKeepsEveryConditionAndEachCanFail() throws Exception {
        SqlStore store = SqlStore.at("jdbc:sengi:mem:orders?keep=false");
        try (Connection connection = store.newConnection();
                Statement statement = connection.createStatement();
                OrderEntry orders = OrderEntry.load(store, OrderScale.forRows(1000))) {
            while (orders.transactions() < 300) orders.run(4, 0.05);
            orders.check();

            connection.setAutoCommit(false);
            for (String[] damage : DAMAGE) {
                statement.execute(damage[0]);
                assertThatThrownBy(() -> OrderConsistency.check(connection)).hasMessageContaining(damage[1]);
                connection.rollback();
            }
        }
    }
}
