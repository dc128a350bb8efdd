package dev.sengi.bench.orders;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.OptionalInt;

/** Delivers the oldest waiting order of each district of a warehouse, and bills its customer. */
final class Delivery {
    private final OrderInput input;
    private final PreparedSql findOldest;
    private final PreparedSql unqueue;
    private final PreparedSql readCustomer;
    private final PreparedSql setCarrier;
    private final PreparedSql dateLines;
    private final PreparedSql sumLines;
    private final PreparedSql bill;

    Delivery(Connection connection, OrderInput input) throws SQLException {
        this.input = input;
        String order = " where o_w_id = ? and o_d_id = ? and o_id = ?";
        String lines = " where ol_w_id = ? and ol_d_id = ? and ol_o_id = ?";
        // H2 reads in an index's order only if "order by" starts with the index's first column.
        findOldest = new PreparedSql(
                connection,
                "select no_o_id from new_order where no_w_id = ? and no_d_id = ?"
                        + " order by no_w_id, no_d_id, no_o_id limit 1");
        unqueue =
                new PreparedSql(connection, "delete from new_order where no_w_id = ? and no_d_id = ? and no_o_id = ?");
        readCustomer = new PreparedSql(connection, "select o_c_id from orders" + order);
        setCarrier = new PreparedSql(connection, "update orders set o_carrier_id = ?" + order);
        dateLines = new PreparedSql(connection, "update order_line set ol_delivery_d = ?" + lines);
        sumLines = new PreparedSql(connection, "select sum(ol_amount) from order_line" + lines);
        bill = new PreparedSql(
                connection,
                "update customer set c_balance = c_balance + ?, c_delivery_cnt = c_delivery_cnt + 1"
                        + " where c_w_id = ? and c_d_id = ? and c_id = ?");
    }

    void run() throws SQLException {
        int warehouse = input.warehouse();
        int carrier = input.between(1, 10);
        var now = new Timestamp(System.currentTimeMillis());
        for (int district = 1; district <= OrderScale.DISTRICTS; district++) {
            OptionalInt order = takeOldest(warehouse, district);
            if (order.isPresent()) deliver(warehouse, district, order.getAsInt(), carrier, now);
        }
    }

    /** If another terminal has taken the order meanwhile, the delete finds nothing, and the next is the oldest. */
    private OptionalInt takeOldest(int warehouse, int district) throws SQLException {
        while (true) {
            int order;
            try (ResultSet oldest = findOldest.rows(warehouse, district)) {
                if (!oldest.next()) return OptionalInt.empty();
                order = oldest.getInt(1);
            }
            if (unqueue.change(warehouse, district, order) == 1) return OptionalInt.of(order);
        }
    }

    private void deliver(int warehouse, int district, int order, int carrier, Timestamp now) throws SQLException {
        int customer;
        try (ResultSet row = readCustomer.row(warehouse, district, order)) {
            customer = row.getInt(1);
        }
        setCarrier.changeOne(carrier, warehouse, district, order);
        dateLines.change(now, warehouse, district, order);
        BigDecimal total;
        try (ResultSet row = sumLines.row(warehouse, district, order)) {
            // SQLite adds in floating point.
            total = row.getBigDecimal(1).setScale(2, RoundingMode.HALF_UP);
        }
        bill.changeOne(total, warehouse, district, customer);
    }
}
