package org.example.apps.garden;

import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest(properties = {"spring.datasource.url=jdbc:sengi:mem:slice", "spring.liquibase.enabled=false"})
class SliceTest extends SliceCase {}
