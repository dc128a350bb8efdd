package org.example.apps.garden;

import org.springframework.data.repository.ListCrudRepository;

public interface Harvests extends ListCrudRepository<Harvest, Long> {}
