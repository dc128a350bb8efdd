package dev.sengi.bench.orders;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;

/** Picks a customer: two in five know their number, and the rest give a last name. */
final class CustomerSearch {
    private final OrderInput input;
    private final PreparedSql byName;

    CustomerSearch(Connection connection, OrderInput input) throws SQLException {
        this.input = input;
        byName = new PreparedSql(
                connection,
                "select c_id from customer where c_w_id = ? and c_d_id = ? and c_last = ? order by c_first");
    }

    int anyCustomer(int warehouse, int district) throws SQLException {
        if (input.percent(40)) return input.customer();
        String name = input.lastName();
        var namesakes = new ArrayList<Integer>();
        try (ResultSet rows = byName.rows(warehouse, district, name)) {
            while (rows.next()) namesakes.add(rows.getInt(1));
        }
        if (namesakes.isEmpty()) throw new IllegalStateException("No customer named " + name + " was found");
        return namesakes.get((namesakes.size() - 1) / 2);
    }
}
