package dev.sengi.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordedAnswersTest {
    @Test
    void eachExpressionGivesWhatPostgresGave() throws IOException {
        List<String> wrong = new ArrayList<>();
        List<String> lines;
        try (InputStream in = getClass().getResourceAsStream("answers.txt")) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        }
        for (String line : lines) {
            String[] parts = line.split(" => ", 2);
            String answer = Trees.answer(Trees.parse(parts[0]));
            if (!answer.equals(parts[1])) wrong.add(line + " but was " + answer);
        }
        assertThat(lines).isNotEmpty();
        assertThat(wrong).isEmpty();
    }
}
