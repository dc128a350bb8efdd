package org.example.notes;

import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.dao.DataIntegrityViolationException;

@DataJpaTest(properties = "spring.datasource.url=jdbc:sengi:mem:notes")
class NotesTest {
    @Autowired
    Notes notes;

    @Test
    void aTitleIsFreeAgainOnceItsNoteIsArchived() {
        notes.save(new Note("Seeds")).archived = true;
        notes.flush();
        notes.save(new Note("seeds"));
        assertThrows(DataIntegrityViolationException.class, () -> notes.save(new Note("SEEDS")));
    }
}
