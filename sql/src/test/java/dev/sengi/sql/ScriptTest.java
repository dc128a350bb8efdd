package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
    @Test
    void onlyASemicolonOutsideQuotesCommentsAndParenthesesEndsAStatement() {
        Script script = Script.split("select ';', \";\" /* ; */;;\n-- ;\nselect E'\\';', $$;$$, (;);\n\n select 3");
        assertThat(script.statements())
                .containsExactly(
                        new Script.Piece("select ';', \";\" /* ; */", 1),
                        new Script.Piece("select E'\\';', $$;$$, (;)", 3));
        assertThat(script.rest()).isEqualTo(new Script.Piece("select 3", 5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"select 1", "select ';", "select \";", "/* ;", "select (1;", "select $a$ $$;"})
    void unfinishedInputIsLeftOver(String text) {
        assertThat(Script.split(text)).isEqualTo(new Script(List.of(), new Script.Piece(text, 1)));
    }

    @Test
    void spaceAndFinishedCommentsAreNotLeftOver() {
        assertThat(Script.split("select E'\\xff'; /* done */ -- too\r\n").rest())
                .isNull();
    }
}
