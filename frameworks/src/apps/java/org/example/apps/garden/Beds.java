package org.example.apps.garden;

import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

public interface Beds extends JpaRepository<Bed, Long> {
    @Query(value = "select name from bed where ?1 = any (crops) order by name", nativeQuery = true)
    List<String> growing(String crop);
}
