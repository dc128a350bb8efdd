package dev.sengi.bench.orders;

/** How much there is to order, and who orders it. Each customer starts with one order. */
public record OrderScale(int items, int customersPerDistrict) {
    public static final int WAREHOUSES = 2;
    public static final int DISTRICTS = 10;

    /** In proportion to a run's rows. Half a million give TPC-C's own sizes: 100,000 items and 3,000 customers. */
    public static OrderScale forRows(int rows) {
        return new OrderScale(Math.max(100, rows / 5), Math.max(10, rows / 500 * 3));
    }

    /** The first seven tenths of each district's orders start out delivered. */
    int deliveredOrders() {
        return customersPerDistrict * 7 / 10;
    }

    int lastNames() {
        return Math.min(1000, customersPerDistrict);
    }
}
