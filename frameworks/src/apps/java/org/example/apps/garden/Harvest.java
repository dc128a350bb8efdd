package org.example.apps.garden;

import org.springframework.data.annotation.Id;
import org.springframework.data.relational.core.mapping.Table;

@Table
public record Harvest(@Id Long id, String crop) {}
