package org.example.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

class JooqTest {
    @Test
    void theUrlChoosesTheDialect() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sengi:postgresql:mem:")) {
            DSLContext sql = DSL.using(connection);
            assertThat(sql.dialect()).isEqualTo(SQLDialect.POSTGRES);
            Field<Integer> n = DSL.field(DSL.name("generate_series"), Integer.class);
            assertThat(sql.select(DSL.arrayAgg(n).orderBy(n.desc()))
                            .from(DSL.generateSeries(1, 3))
                            .fetchSingle()
                            .value1())
                    .containsExactly(3, 2, 1);
        }
    }
}
