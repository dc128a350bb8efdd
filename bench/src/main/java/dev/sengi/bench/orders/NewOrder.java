package dev.sengi.bench.orders;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Enters an order of 5 to 15 lines, and takes each from stock. One order in a hundred names an unknown item. */
final class NewOrder {
    private static final int UNKNOWN_ITEM = Integer.MAX_VALUE;

    private record Line(int item, int supplier, int quantity) {}

    private final OrderInput input;
    private final PreparedSql readTerms;
    private final PreparedSql takeNumber;
    private final PreparedSql readDistrict;
    private final PreparedSql addOrder;
    private final PreparedSql queueOrder;
    private final PreparedSql readItem;
    private final List<PreparedSql> readStockForDistrict = new ArrayList<>();
    private final PreparedSql takeStock;
    private final PreparedSql addLine;

    NewOrder(Connection connection, OrderInput input) throws SQLException {
        this.input = input;
        readTerms = new PreparedSql(
                connection,
                "select c_discount, w_tax, c_last, c_credit from customer join warehouse on w_id = c_w_id"
                        + " where c_w_id = ? and c_d_id = ? and c_id = ?");
        takeNumber = new PreparedSql(
                connection, "update district set d_next_o_id = d_next_o_id + 1 where d_w_id = ? and d_id = ?");
        readDistrict =
                new PreparedSql(connection, "select d_next_o_id, d_tax from district where d_w_id = ? and d_id = ?");
        addOrder = new PreparedSql(connection, "insert into orders values (?, ?, ?, ?, ?, null, ?, ?)");
        queueOrder = new PreparedSql(connection, "insert into new_order values (?, ?, ?)");
        readItem = new PreparedSql(connection, "select i_price, i_name, i_data from item where i_id = ?");
        for (int district = 1; district <= OrderScale.DISTRICTS; district++) {
            readStockForDistrict.add(new PreparedSql(
                    connection,
                    "select s_dist_" + district + ", s_quantity, s_data from stock where s_w_id = ? and s_i_id = ?"));
        }
        takeStock = new PreparedSql(
                connection,
                "update stock set s_quantity = case when s_quantity >= ? then s_quantity else s_quantity + 91 end - ?,"
                        + " s_ytd = s_ytd + ?, s_order_cnt = s_order_cnt + 1, s_remote_cnt = s_remote_cnt + ?"
                        + " where s_w_id = ? and s_i_id = ?");
        addLine = new PreparedSql(connection, "insert into order_line values (?, ?, ?, ?, ?, ?, null, ?, ?, ?)");
    }

    /** Returns false if the order must be rolled back. */
    boolean run() throws SQLException {
        int warehouse = input.warehouse();
        int district = input.district();
        int customer = input.customer();
        List<Line> lines = anyLines(warehouse);
        try (ResultSet terms = readTerms.row(warehouse, district, customer)) {
            Screen.show(terms.getBigDecimal(1), terms.getBigDecimal(2), terms.getString(3), terms.getString(4));
        }
        // Writing before reading locks the row without "for update", which not every store has.
        takeNumber.changeOne(warehouse, district);
        int order;
        try (ResultSet row = readDistrict.row(warehouse, district)) {
            order = row.getInt(1) - 1;
            Screen.show(row.getBigDecimal(2));
        }
        int allLocal = 1;
        for (Line line : lines) {
            if (line.supplier() != warehouse) allLocal = 0;
        }
        var now = new Timestamp(System.currentTimeMillis());
        addOrder.changeOne(warehouse, district, order, customer, now, lines.size(), allLocal);
        queueOrder.changeOne(warehouse, district, order);
        addLine.clearBatch();
        for (int i = 0; i < lines.size(); i++) {
            if (!enter(warehouse, district, order, i + 1, lines.get(i))) return false;
        }
        addLine.runBatch();
        return true;
    }

    /** In the order of their stock rows, so that two orders cannot deadlock. */
    private List<Line> anyLines(int warehouse) {
        var lines = new ArrayList<Line>();
        for (int left = input.between(5, 15); left > 0; left--) {
            int item = left == 1 && input.percent(1) ? UNKNOWN_ITEM : input.item();
            int supplier = input.percent(1) ? input.warehouseOtherThan(warehouse) : warehouse;
            lines.add(new Line(item, supplier, input.between(1, 10)));
        }
        lines.sort(Comparator.comparingInt(Line::item).thenComparingInt(Line::supplier));
        return lines;
    }

    private boolean enter(int warehouse, int district, int order, int number, Line line) throws SQLException {
        BigDecimal amount;
        try (ResultSet item = readItem.rows(line.item())) {
            if (!item.next()) {
                if (line.item() != UNKNOWN_ITEM) throw new IllegalStateException("Item " + line.item() + " is missing");
                return false;
            }
            amount = item.getBigDecimal(1).multiply(BigDecimal.valueOf(line.quantity()));
            Screen.show(item.getString(2), item.getString(3));
        }
        String note;
        try (ResultSet stock = readStockForDistrict.get(district - 1).row(line.supplier(), line.item())) {
            note = stock.getString(1);
            Screen.show(stock.getInt(2), stock.getString(3));
        }
        int quantity = line.quantity();
        int remote = line.supplier() == warehouse ? 0 : 1;
        takeStock.changeOne(quantity + 10, quantity, quantity, remote, line.supplier(), line.item());
        addLine.addToBatch(warehouse, district, order, number, line.item(), line.supplier(), quantity, amount, note);
        return true;
    }
}
