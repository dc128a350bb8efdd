package dev.sengi.bench.orders;

import dev.sengi.bench.store.SqlStore;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Creates the nine tables, and fills them with the same rows in every store. */
final class OrderTables {
    private static final int ROWS_PER_COMMIT = 5000;
    private static final long SEED = 1;
    private static final BigDecimal FIRST_PAYMENT = new BigDecimal("10.00");
    private static final BigDecimal NOTHING = new BigDecimal("0.00");

    private static final List<String> TABLES = List.of(
            "warehouse (w_id integer primary key, w_name varchar(10), " + address("w")
                    + ", w_tax numeric(4,4), w_ytd numeric(16,2))",
            "district (d_w_id integer, d_id integer, d_name varchar(10), " + address("d")
                    + ", d_tax numeric(4,4), d_ytd numeric(16,2), d_next_o_id integer, primary key (d_w_id, d_id))",
            "customer (c_w_id integer, c_d_id integer, c_id integer, c_first varchar(16), c_middle char(2),"
                    + " c_last varchar(16), " + address("c") + ", c_phone char(16), c_since timestamp,"
                    + " c_credit char(2), c_credit_lim numeric(12,2), c_discount numeric(4,4), c_balance numeric(16,2),"
                    + " c_ytd_payment numeric(16,2), c_payment_cnt integer, c_delivery_cnt integer,"
                    + " c_data varchar(500), primary key (c_w_id, c_d_id, c_id))",
            "history (h_c_w_id integer, h_c_d_id integer, h_c_id integer, h_w_id integer, h_d_id integer,"
                    + " h_date timestamp, h_amount numeric(6,2), h_data varchar(24))",
            "orders (o_w_id integer, o_d_id integer, o_id integer, o_c_id integer, o_entry_d timestamp,"
                    + " o_carrier_id integer, o_ol_cnt integer, o_all_local integer, primary key (o_w_id, o_d_id, o_id))",
            "new_order (no_w_id integer, no_d_id integer, no_o_id integer, primary key (no_w_id, no_d_id, no_o_id))",
            "order_line (ol_w_id integer, ol_d_id integer, ol_o_id integer, ol_number integer, ol_i_id integer,"
                    + " ol_supply_w_id integer, ol_delivery_d timestamp, ol_quantity integer, ol_amount numeric(6,2),"
                    + " ol_dist_info char(24), primary key (ol_w_id, ol_d_id, ol_o_id, ol_number))",
            "item (i_id integer primary key, i_im_id integer, i_name varchar(24), i_price numeric(5,2),"
                    + " i_data varchar(50))",
            "stock (s_w_id integer, s_i_id integer, s_quantity integer, s_ytd integer, s_order_cnt integer,"
                    + " s_remote_cnt integer, s_data varchar(50), " + districtNotes()
                    + ", primary key (s_w_id, s_i_id))");

    private static final List<String> INDEXES = List.of(
            "customer_name on customer (c_w_id, c_d_id, c_last, c_first)",
            "orders_customer on orders (o_w_id, o_d_id, o_c_id, o_id)");

    private final SqlStore store;
    private final Connection connection;
    private final OrderScale scale;
    private final OrderInput input;
    private final Timestamp now = new Timestamp(System.currentTimeMillis());
    private final Map<String, PreparedSql> inserts = new LinkedHashMap<>();
    private int uncommittedRows;

    private OrderTables(SqlStore store, Connection connection, OrderScale scale) {
        this.store = store;
        this.connection = connection;
        this.scale = scale;
        input = new OrderInput(scale, SEED);
    }

    static void create(SqlStore store, OrderScale scale) throws SQLException {
        try (Connection connection = store.newConnection();
                Statement statement = connection.createStatement()) {
            for (String table : TABLES) statement.execute(store.tune("create table " + table));
            for (String index : INDEXES) statement.execute("create index " + index);
            connection.setAutoCommit(false);
            new OrderTables(store, connection, scale).fill();
        }
        store.afterLoad();
    }

    private static String address(String prefix) {
        return "X_street_1 varchar(20), X_street_2 varchar(20), X_city varchar(20), X_state char(2), X_zip char(9)"
                .replace("X", prefix);
    }

    private static String districtNotes() {
        return IntStream.rangeClosed(1, OrderScale.DISTRICTS)
                .mapToObj(district -> "s_dist_" + district + " char(24)")
                .collect(Collectors.joining(", "));
    }

    private void fill() throws SQLException {
        for (int item = 1; item <= scale.items(); item++) {
            insert(
                    "item",
                    item,
                    input.between(1, 10_000),
                    input.text(14, 24),
                    input.money(100, 10_000),
                    input.text(26, 50));
        }
        for (int warehouse = 1; warehouse <= OrderScale.WAREHOUSES; warehouse++) {
            BigDecimal takings = paidByDistrict().multiply(BigDecimal.valueOf(OrderScale.DISTRICTS));
            insert("warehouse", warehouse, input.text(6, 10), anyAddress(), input.rate(20), takings);
            for (int item = 1; item <= scale.items(); item++) {
                var notes = new ArrayList<String>();
                while (notes.size() < OrderScale.DISTRICTS) notes.add(input.text(24, 24));
                insert("stock", warehouse, item, input.between(10, 100), 0, 0, 0, input.text(26, 50), notes);
            }
            for (int district = 1; district <= OrderScale.DISTRICTS; district++) fillDistrict(warehouse, district);
        }
        commit();
    }

    private BigDecimal paidByDistrict() {
        return FIRST_PAYMENT.multiply(BigDecimal.valueOf(scale.customersPerDistrict()));
    }

    private void fillDistrict(int warehouse, int district) throws SQLException {
        int count = scale.customersPerDistrict();
        insert(
                "district",
                warehouse,
                district,
                input.text(6, 10),
                anyAddress(),
                input.rate(20),
                paidByDistrict(),
                count + 1);
        var customers = new ArrayList<Integer>();
        for (int customer = 1; customer <= count; customer++) {
            addCustomer(warehouse, district, customer);
            customers.add(customer);
        }
        Collections.shuffle(customers, new Random(SEED + district));
        for (int order = 1; order <= count; order++) addOrder(warehouse, district, order, customers.get(order - 1));
    }

    private void addCustomer(int warehouse, int district, int customer) throws SQLException {
        List<Integer> key = List.of(warehouse, district, customer);
        // Each name is given out once before any is repeated, so that a search by name always finds someone.
        String lastName = customer <= scale.lastNames() ? OrderInput.lastName(customer - 1) : input.lastName();
        List<Object> person = List.of(input.text(8, 16), "OE", lastName, anyAddress(), input.text(16, 16), now);
        List<Object> terms = List.of(input.percent(10) ? "BC" : "GC", new BigDecimal("50000.00"), input.rate(50));
        insert("customer", key, person, terms, FIRST_PAYMENT.negate(), FIRST_PAYMENT, 1, 0, input.text(300, 500));
        insert("history", key, warehouse, district, now, FIRST_PAYMENT, input.text(12, 24));
    }

    private void addOrder(int warehouse, int district, int order, int customer) throws SQLException {
        List<Integer> key = List.of(warehouse, district, order);
        boolean delivered = order <= scale.deliveredOrders();
        Object carrier = delivered ? input.between(1, 10) : new PreparedSql.NullOf(Types.INTEGER);
        Object delivery = delivered ? now : new PreparedSql.NullOf(Types.TIMESTAMP);
        int lines = input.between(5, 15);
        insert("orders", key, customer, now, carrier, lines, 1);
        if (!delivered) insert("new_order", key);
        for (int line = 1; line <= lines; line++) {
            BigDecimal amount = delivered ? NOTHING : input.money(1, 999_999);
            int item = input.between(1, scale.items());
            insert("order_line", key, line, item, warehouse, delivery, 5, amount, input.text(24, 24));
        }
    }

    private List<String> anyAddress() {
        return List.of(input.text(10, 20), input.text(10, 20), input.text(10, 20), input.text(2, 2), input.text(9, 9));
    }

    /** A list among the values stands for as many columns as it has elements. */
    private void insert(String table, Object... values) throws SQLException {
        var row = new ArrayList<Object>();
        flatten(List.of(values), row);
        PreparedSql insert = inserts.get(table);
        if (insert == null) {
            String markers = String.join(", ", Collections.nCopies(row.size(), "?"));
            insert = new PreparedSql(connection, "insert into " + table + " values (" + markers + ")");
            inserts.put(table, insert);
        }
        insert.addToBatch(row.toArray());
        if (++uncommittedRows == ROWS_PER_COMMIT) commit();
    }

    private static void flatten(List<?> values, List<Object> row) {
        for (Object value : values) {
            if (value instanceof List<?> list) flatten(list, row);
            else row.add(value);
        }
    }

    private void commit() throws SQLException {
        store.write(connection, () -> {
            for (PreparedSql insert : inserts.values()) insert.runBatch();
            connection.commit();
            return true;
        });
        uncommittedRows = 0;
    }
}
