package org.example.apps.garden;

import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;

@DataJpaTest(properties = {"spring.datasource.url=jdbc:sengi:mem:slice", "spring.liquibase.enabled=false"})
class SliceTest extends SliceCase {}
