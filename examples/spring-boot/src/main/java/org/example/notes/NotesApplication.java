package org.example.notes;

import java.time.Instant;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Adds a note each time that it runs. */
@SpringBootApplication
public class NotesApplication {
    public static void main(String[] args) {
        try (ConfigurableApplicationContext context = SpringApplication.run(NotesApplication.class, args)) {
            Notes notes = context.getBean(Notes.class);
            notes.save(new Note("Started at " + Instant.now()));
            System.out.println(notes.count() + " notes");
        }
    }
}
