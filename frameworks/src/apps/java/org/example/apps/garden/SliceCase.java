package org.example.apps.garden;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;

/** H2 is on the class path too, and the slice must not put it in Sengi's place. */
abstract class SliceCase {
    @Autowired
    Beds beds;

    @Autowired
    JdbcTemplate jdbc;

    @Test
    void runsPostgresSqlOnTheMigratedDatabase() {
        Bed north = Bed.named("north");
        north.crops = List.of("kale", "leek");
        beds.saveAllAndFlush(List.of(north, Bed.named("south")));
        assertThat(beds.growing("leek")).containsExactly("north");
        assertThat(jdbc.queryForObject("select version()", String.class)).contains("Sengi");
    }
}
