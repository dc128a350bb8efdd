package dev.sengi.bench.orders;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;

/** The two transactions that only read. */
final class Enquiries {
    private static final int RECENT_ORDERS = 20;

    private final OrderInput input;
    private final CustomerSearch search;
    private final PreparedSql readCustomer;
    private final PreparedSql readLastOrder;
    private final PreparedSql readLines;
    private final PreparedSql readNextOrder;
    private final PreparedSql countLowStock;

    Enquiries(Connection connection, OrderInput input) throws SQLException {
        this.input = input;
        search = new CustomerSearch(connection, input);
        readCustomer = new PreparedSql(
                connection,
                "select c_first, c_middle, c_last, c_balance from customer where c_w_id = ? and c_d_id = ? and c_id = ?");
        readLastOrder = new PreparedSql(
                connection,
                "select o_id, o_ol_cnt, o_entry_d, o_carrier_id from orders where o_w_id = ? and o_d_id = ? and o_c_id = ?"
                        + " order by o_id desc limit 1");
        readLines = new PreparedSql(
                connection,
                "select ol_i_id, ol_supply_w_id, ol_quantity, ol_amount, ol_delivery_d from order_line"
                        + " where ol_w_id = ? and ol_d_id = ? and ol_o_id = ?");
        readNextOrder = new PreparedSql(connection, "select d_next_o_id from district where d_w_id = ? and d_id = ?");
        countLowStock = new PreparedSql(
                connection,
                "select count(distinct s_i_id) from order_line join stock on s_w_id = ol_w_id and s_i_id = ol_i_id"
                        + " where ol_w_id = ? and ol_d_id = ? and ol_o_id >= ? and ol_o_id < ? and s_quantity < ?");
    }

    /** Shows a customer's last order. */
    void orderStatus() throws SQLException {
        int warehouse = input.warehouse();
        int district = input.district();
        int customer = search.anyCustomer(warehouse, district);
        try (ResultSet row = readCustomer.row(warehouse, district, customer)) {
            Screen.show(row.getString(1), row.getString(2), row.getString(3), row.getBigDecimal(4));
        }
        int order;
        int unseenLines;
        try (ResultSet row = readLastOrder.row(warehouse, district, customer)) {
            order = row.getInt(1);
            unseenLines = row.getInt(2);
            Screen.show(row.getTimestamp(3), row.getInt(4));
        }
        try (ResultSet line = readLines.rows(warehouse, district, order)) {
            for (; line.next(); unseenLines--) {
                boolean delivered = line.getTimestamp(5) != null;
                Screen.show(line.getInt(1), line.getInt(2), line.getInt(3), line.getBigDecimal(4), delivered);
            }
        }
        if (unseenLines != 0) throw new IllegalStateException("Order " + order + " has the wrong number of lines");
    }

    /** Counts the items of a district's recent orders that are running out. */
    void stockLevel() throws SQLException {
        int warehouse = input.warehouse();
        int district = input.district();
        int next;
        try (ResultSet row = readNextOrder.row(warehouse, district)) {
            next = row.getInt(1);
        }
        try (ResultSet row =
                countLowStock.row(warehouse, district, next - RECENT_ORDERS, next, input.between(10, 20))) {
            Screen.show(row.getInt(1));
        }
    }
}
