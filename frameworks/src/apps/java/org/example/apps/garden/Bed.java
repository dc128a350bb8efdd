package org.example.apps.garden;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import java.time.LocalTime;
import java.util.List;

@Entity
@Table(uniqueConstraints = @UniqueConstraint(name = "bed_name_once", columnNames = "name"))
public class Bed {
    @Id
    @GeneratedValue
    public Long id;

    @Column(nullable = false)
    public String name;

    public LocalTime watered;
    public List<String> crops;

    @ManyToOne
    public Bed neighbour;

    public static Bed named(String name) {
        Bed bed = new Bed();
        bed.name = name;
        return bed;
    }
}
