package org.example.apps.garden;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Garden {}
