package dev.sengi.bench.orders;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** TPC-C's consistency conditions, which hold between any two transactions of order entry. */
public final class OrderConsistency {
    /** Holds if the two queries give the same numbers, to the cent, in the same order. */
    private record Condition(String claim, String left, String right) {}

    private static final String WAREHOUSE_TAKINGS = "select w_id, w_ytd from warehouse order by 1";
    private static final String LAST_ORDERS = "select d_w_id, d_id, d_next_o_id - 1 from district order by 1, 2";

    private static final List<Condition> CONDITIONS = List.of(
            new Condition(
                    "a warehouse's takings are those of its districts",
                    WAREHOUSE_TAKINGS,
                    "select d_w_id, sum(d_ytd) from district group by d_w_id order by 1"),
            new Condition(
                    "a district's takings are its payments",
                    "select d_w_id, d_id, d_ytd from district order by 1, 2",
                    "select h_w_id, h_d_id, sum(h_amount) from history group by h_w_id, h_d_id order by 1, 2"),
            new Condition(
                    "a district's next order number follows its last order",
                    LAST_ORDERS,
                    "select o_w_id, o_d_id, max(o_id) from orders group by o_w_id, o_d_id order by 1, 2"),
            new Condition(
                    "no order number is skipped",
                    LAST_ORDERS,
                    "select o_w_id, o_d_id, count(*) from orders group by o_w_id, o_d_id order by 1, 2"),
            new Condition(
                    "the waiting orders are a district's last ones, without a gap",
                    "select no_w_id, no_d_id, count(*) from new_order group by no_w_id, no_d_id order by 1, 2",
                    "select no_w_id, no_d_id, max(d_next_o_id) - min(no_o_id) from new_order"
                            + " join district on d_w_id = no_w_id and d_id = no_d_id"
                            + " group by no_w_id, no_d_id order by 1, 2"),
            new Condition(
                    "the waiting orders are those without a carrier",
                    "select no_w_id, no_d_id, no_o_id from new_order order by 1, 2, 3",
                    "select o_w_id, o_d_id, o_id from orders where o_carrier_id is null order by 1, 2, 3"),
            new Condition(
                    "an order has all its lines, and they are dated if it has a carrier",
                    "select o_w_id, o_d_id, o_id, o_ol_cnt, case when o_carrier_id is null then 0 else o_ol_cnt end"
                            + " from orders order by 1, 2, 3",
                    "select ol_w_id, ol_d_id, ol_o_id, count(*), count(ol_delivery_d) from order_line"
                            + " group by ol_w_id, ol_d_id, ol_o_id order by 1, 2, 3"),
            new Condition(
                    "a customer's payments are those in the history",
                    "select c_w_id, c_d_id, c_id, c_ytd_payment, c_payment_cnt from customer order by 1, 2, 3",
                    "select h_c_w_id, h_c_d_id, h_c_id, sum(h_amount), count(*) from history"
                            + " group by h_c_w_id, h_c_d_id, h_c_id order by 1, 2, 3"),
            new Condition(
                    "a customer owes what was delivered, less what was paid",
                    "select c_w_id, c_d_id, c_id, c_balance + c_ytd_payment from customer order by 1, 2, 3",
                    "select o_w_id, o_d_id, o_c_id, sum(case when ol_delivery_d is null then 0 else ol_amount end)"
                            + " from orders join order_line on ol_w_id = o_w_id and ol_d_id = o_d_id and ol_o_id = o_id"
                            + " group by o_w_id, o_d_id, o_c_id order by 1, 2, 3"),
            new Condition(
                    "what left the stock was ordered since the load, when each customer had one order",
                    "select sum(s_ytd), sum(s_order_cnt) from stock",
                    "select coalesce(sum(ol_quantity), 0), count(*) from order_line"
                            + " where ol_o_id > (select max(c_id) from customer)"));

    private OrderConsistency() {}

    /**
     * Throws an {@link IllegalStateException} that names the first condition broken. Nothing may write meanwhile, unless
     * the connection is in a transaction with one snapshot.
     */
    public static void check(Connection connection) throws SQLException {
        for (Condition condition : CONDITIONS) {
            try (Statement one = connection.createStatement();
                    Statement other = connection.createStatement();
                    ResultSet left = one.executeQuery(condition.left());
                    ResultSet right = other.executeQuery(condition.right())) {
                compare(condition, left, right);
            }
        }
    }

    private static void compare(Condition condition, ResultSet left, ResultSet right) throws SQLException {
        List<Double> row;
        do {
            row = nextRow(left);
            List<Double> counterpart = nextRow(right);
            if (!row.equals(counterpart)) {
                throw new IllegalStateException(
                        "It is not so that " + condition.claim() + ": " + row + " stands against " + counterpart);
            }
        } while (!row.isEmpty());
    }

    /** Empty after the last row. */
    private static List<Double> nextRow(ResultSet rows) throws SQLException {
        var row = new ArrayList<Double>();
        int columns = rows.next() ? rows.getMetaData().getColumnCount() : 0;
        for (int column = 1; column <= columns; column++) row.add(Math.round(rows.getDouble(column) * 100) / 100.0);
        return row;
    }
}
