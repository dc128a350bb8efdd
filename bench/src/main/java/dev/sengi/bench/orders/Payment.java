package dev.sengi.bench.orders;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;

/** Books a customer's payment on the customer, the district and the warehouse, whose two rows all terminals share. */
final class Payment {
    private static final int MAX_NOTES_LENGTH = 500;

    private final OrderInput input;
    private final CustomerSearch search;
    private final PreparedSql payDistrict;
    private final PreparedSql readDistrict;
    private final PreparedSql payWarehouse;
    private final PreparedSql readWarehouse;
    private final PreparedSql payCustomer;
    private final PreparedSql readCustomer;
    private final PreparedSql readNotes;
    private final PreparedSql writeNotes;
    private final PreparedSql addHistory;

    Payment(Connection connection, OrderInput input) throws SQLException {
        this.input = input;
        search = new CustomerSearch(connection, input);
        String district = " where d_w_id = ? and d_id = ?";
        String customer = " where c_w_id = ? and c_d_id = ? and c_id = ?";
        payWarehouse = new PreparedSql(connection, "update warehouse set w_ytd = w_ytd + ? where w_id = ?");
        readWarehouse = new PreparedSql(
                connection,
                "select w_name, w_street_1, w_street_2, w_city, w_state, w_zip from warehouse where w_id = ?");
        payDistrict = new PreparedSql(connection, "update district set d_ytd = d_ytd + ?" + district);
        readDistrict = new PreparedSql(
                connection, "select d_name, d_street_1, d_street_2, d_city, d_state, d_zip from district" + district);
        payCustomer = new PreparedSql(
                connection,
                "update customer set c_balance = c_balance - ?, c_ytd_payment = c_ytd_payment + ?,"
                        + " c_payment_cnt = c_payment_cnt + 1" + customer);
        readCustomer = new PreparedSql(
                connection,
                "select c_credit, c_first, c_middle, c_last, c_street_1, c_street_2, c_city, c_state, c_zip, c_phone,"
                        + " c_since, c_credit_lim, c_discount, c_balance from customer" + customer);
        readNotes = new PreparedSql(connection, "select c_data from customer" + customer);
        writeNotes = new PreparedSql(connection, "update customer set c_data = ?" + customer);
        addHistory = new PreparedSql(connection, "insert into history values (?, ?, ?, ?, ?, ?, ?, ?)");
    }

    void run() throws SQLException {
        int warehouse = input.warehouse();
        int district = input.district();
        boolean atHome = input.percent(85);
        int homeWarehouse = atHome ? warehouse : input.warehouseOtherThan(warehouse);
        int homeDistrict = atHome ? district : input.district();
        BigDecimal amount = input.money(100, 500_000);
        payWarehouse.changeOne(amount, warehouse);
        String place = name(readWarehouse, warehouse);
        payDistrict.changeOne(amount, warehouse, district);
        place += "    " + name(readDistrict, warehouse, district);
        int customer = search.anyCustomer(homeWarehouse, homeDistrict);
        charge(homeWarehouse, homeDistrict, customer, amount);
        var now = new Timestamp(System.currentTimeMillis());
        addHistory.changeOne(homeWarehouse, homeDistrict, customer, warehouse, district, now, amount, place);
    }

    private static String name(PreparedSql query, Object... key) throws SQLException {
        try (ResultSet row = query.row(key)) {
            Screen.showTexts(row, 2, 6);
            return row.getString(1);
        }
    }

    private void charge(int warehouse, int district, int customer, BigDecimal amount) throws SQLException {
        payCustomer.changeOne(amount, amount, warehouse, district, customer);
        boolean badCredit;
        try (ResultSet row = readCustomer.row(warehouse, district, customer)) {
            badCredit = row.getString(1).equals("BC");
            Screen.showTexts(row, 2, 10);
            Screen.show(row.getTimestamp(11), row.getBigDecimal(12), row.getBigDecimal(13), row.getBigDecimal(14));
        }
        if (!badCredit) return;
        String notes;
        try (ResultSet row = readNotes.row(warehouse, district, customer)) {
            notes = customer + " " + district + " " + warehouse + " " + amount + " | " + row.getString(1);
        }
        writeNotes.changeOne(
                notes.substring(0, Math.min(notes.length(), MAX_NOTES_LENGTH)), warehouse, district, customer);
    }
}
