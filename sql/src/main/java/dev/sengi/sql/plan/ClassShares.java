package dev.sengi.sql.plan;

import java.util.List;

/** What share of all the combinations of some items' rows is left by the classes of {@link EqualColumns} among them. */
final class ClassShares {
    /**
     * A column in a class.
     *
     * @param item its item's bit in a {@link JoinGraph}
     * @param presentShare of the rows in which it is not null
     */
    record Member(long item, double tableRows, double distinct, double presentShare) {}

    private final List<List<Member>> classes;
    /** For two items, by their numbers: how many times the rows that their equalities would give if those were independent. */
    private final double[][] corrections;

    ClassShares(List<List<Member>> classes, int items) {
        this.classes = classes;
        corrections = new double[classes.size() > 1 ? items : 0][items];
        for (int i = 0; i < corrections.length; i++) {
            for (int j = 0; j < i; j++) corrections[i][j] = correction((1L << i) | (1L << j));
        }
    }

    /** Several equalities between two tables are mostly one foreign key, so that each row of the larger has its match. */
    private double correction(long pair) {
        double combinations = 1;
        double mostOfOneColumn = 1;
        double smallerTable = Double.MAX_VALUE;
        for (List<Member> members : classes) {
            List<Member> both = AccessPlanner.only(members, member -> (member.item & pair) != 0);
            if (both.size() < 2) continue;
            double distinct = Math.max(both.get(0).distinct, both.get(1).distinct);
            combinations *= distinct;
            mostOfOneColumn = Math.max(mostOfOneColumn, distinct);
            smallerTable = Math.min(both.get(0).tableRows, both.get(1).tableRows);
        }
        return Math.max(1, combinations / Math.max(mostOfOneColumn, smallerTable));
    }

    /** Each item is corrected against one other at most, or a column that all tables share would count many times. */
    double logarithmFor(long set) {
        double sum = 0;
        for (List<Member> members : classes) sum += Math.log(shareOfClass(members, set));
        for (int i = 0; i < corrections.length; i++) {
            double most = 1;
            for (int j = 0; j < i; j++)
                most = ((set >> i) & (set >> j) & 1) == 0 ? most : Math.max(most, corrections[i][j]);
            sum += Math.log(most);
        }
        return sum;
    }

    /** The member with the fewest values is taken to have none that the others lack. */
    private static double shareOfClass(List<Member> members, long set) {
        double share = 1;
        double fewest = Double.MAX_VALUE;
        int found = 0;
        for (Member member : members) {
            if ((member.item & set) == 0) continue;
            share *= member.presentShare / member.distinct;
            fewest = Math.min(fewest, member.distinct);
            found++;
        }
        return found < 2 ? 1 : share * fewest;
    }
}
