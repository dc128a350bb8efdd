package dev.sengi.tools;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.sengi.schema.DataType;
import dev.sengi.sort.ByteSorter;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.SystemColumn;
import dev.sengi.type.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the direction in which the code may depend on itself. */
class ArchitectureTest {
    /** The packages of storage-core, each of which may use only those before it. */
    private static final String ENGINE = """
            error util memory naming json schema codec type expression sort spi trace page buffer
            txn lock serializable heap btree catalog guard table access constraint write session
            vacuum statistics ddl verify engine inspect declaration mapping statement""";

    /** The packages of each module, which may use those of the modules before it. */
    private static final List<List<String>> MODULES = List.of(
            packages("disk wal"),
            packages("simdisk"),
            packages("recovery"),
            Stream.concat(Stream.of("dev.sengi"), packages(ENGINE).stream()).toList(),
            packages("sql jdbc"),
            packages("frameworks"),
            packages("server"),
            packages("archive"),
            packages("tools"));

    private static JavaClasses classes;

    private static List<String> packages(String names) {
        return Arrays.stream(names.split("\\s+", -1))
                .map(name -> "dev.sengi." + name + "..")
                .toList();
    }

    private static String[] packagesOfModules(int from, int to) {
        return MODULES.subList(from, to).stream().flatMap(List::stream).toArray(String[]::new);
    }

    @BeforeAll
    static void importClasses() {
        // The names of outside classes are enough, and reading them would take most of the time.
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        classes = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.sengi");
    }

    @Test
    void everyPackageBelongsToAModule() {
        var known = resideInAnyPackage(packagesOfModules(0, MODULES.size()));
        assertThat(classes.stream()
                        .filter(known.negate())
                        .map(JavaClass::getPackageName)
                        .distinct())
                .isEmpty();
    }

    @Test
    void aModuleUsesOnlyThoseBeforeIt() {
        for (int module = 0; module < MODULES.size() - 1; module++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packagesOfModules(module, module + 1))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesOfModules(module + 1, MODULES.size()))
                    .check(classes);
        }
    }

    @Test
    void aPackageOfTheEngineUsesOnlyThoseBeforeIt() {
        List<String> order = packages(ENGINE);
        for (int i = 0; i < order.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(order.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(order.subList(i + 1, order.size()).toArray(String[]::new))
                    .check(classes);
        }
    }

    /** Goes by the sources, so that the benchmark's count too. */
    @Test
    void noTwoClassesShareASimpleName() throws IOException {
        List<String> names = new ArrayList<>();
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            for (Path sources : modules.map(module -> module.resolve("src/main/java"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(sources)) {
                    files.map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".java") && !name.endsWith("-info.java"))
                            .forEach(names::add);
                }
            }
        }
        assertThat(names).contains("Sengi.java");
        assertThat(names.stream()
                        .filter(name -> Collections.frequency(names, name) > 1)
                        .distinct())
                .isEmpty();
    }

    @Test
    void theApiMentionsNoInternalType() {
        var exported = resideInAnyPackage(ModulePathTest.EXPORTED);
        var internal = resideInAnyPackage("dev.sengi..").and(exported.negate());
        Stream<JavaMember> api = classes.stream()
                .filter(exported)
                .filter(ArchitectureTest::isVisible)
                .flatMap(type -> type.getMembers().stream())
                .filter(ArchitectureTest::isVisible);
        assertThat(api)
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream().anyMatch(internal));
    }

    private static boolean isVisible(HasModifiers element) {
        return element.getModifiers().contains(JavaModifier.PUBLIC)
                || element.getModifiers().contains(JavaModifier.PROTECTED);
    }

    /** So that a change to the layout of pages or of the log changes no line of the tools. */
    @Test
    void toolsSeeTheEngineOnlyThroughItsDoors() {
        var doors = resideInAnyPackage(ModulePathTest.EXPORTED)
                .or(resideInAnyPackage(
                        packages("spi engine inspect disk simdisk trace codec type expression sql server archive tools")
                                .toArray(String[]::new)))
                // An import sorts its keys with it. It knows nothing of a database's files.
                .or(equivalentTo(ByteSorter.class));
        noClasses()
                .that()
                .resideInAPackage("dev.sengi.tools..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.sengi..").and(doors.negate()))
                .check(classes);
    }

    @Test
    void inspectHandsOutNoInternalType() {
        var shown = resideInAnyPackage(ModulePathTest.EXPORTED)
                .or(resideInAnyPackage("dev.sengi.spi", "dev.sengi.inspect"));
        var internal = resideInAnyPackage("dev.sengi..").and(shown.negate());
        Stream<JavaMember> door = classes.stream()
                .filter(resideInAnyPackage("dev.sengi.inspect"))
                .filter(ArchitectureTest::isVisible)
                .flatMap(type -> type.getMembers().stream())
                .filter(ArchitectureTest::isVisible);
        assertThat(door)
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream().anyMatch(internal));
    }

    /**
     * Code that names no kind needs no change for a new type. A type names its own. {@code TEXT} and {@code BYTEA} also name the two forms of a
     * stream, so they may be used anywhere.
     */
    @Test
    void onlyTheTypesKnowWhichKindsThereAre() {
        // These have rules for dates beside instants, or for JDBC's own conversions, and pass any other type through.
        List<String> withOwnRules = List.of("DataType", "Kind", "KeyValues", "ParameterConversions", "TimeCells");
        JavaClass kind = classes.get(DataType.Kind.class);
        assertThat(kind.getFieldAccessesToSelf().stream()
                        .filter(access -> !access.getName().matches("TEXT|BYTEA"))
                        .filter(access -> !access.getOriginOwner().isAssignableTo(SqlType.class))
                        .map(access -> access.getOriginOwner().getSimpleName()))
                .isNotEmpty()
                .isSubsetOf(withOwnRules);
        // A switch on an enum calls ordinal().
        noClasses().should().callMethod(DataType.Kind.class, "ordinal").check(classes);
    }

    @Test
    void onlyItsOwnClassesKnowWhatAUuidIs() {
        noClasses()
                .that()
                .haveNameNotMatching(".*(UuidType|UuidFunctions|DataType.Kind)")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(UUID.class)
                .check(classes);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(classes);
    }

    @Test
    void aPackageOfSqlUsesOnlyThoseBeforeIt() {
        List<String> order = Stream.of(
                        "sql.syntax",
                        "sql.spill",
                        "sql.settings",
                        "sql.catalog",
                        "sql.copy",
                        "sql.batch",
                        "sql.exec",
                        "sql.bind",
                        "sql.plan",
                        "sql.routine",
                        "sql",
                        "jdbc.support",
                        "jdbc.convert",
                        "jdbc.result",
                        "jdbc.metadata",
                        "jdbc")
                .map(name -> "dev.sengi." + name)
                .toList();
        assertThat(classes.stream()
                        .filter(resideInAnyPackage("dev.sengi.sql..", "dev.sengi.jdbc.."))
                        .map(JavaClass::getPackageName)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(order);
        for (int i = 0; i < order.size(); i++) {
            for (String later : order.subList(i + 1, order.size())) forbid(order.get(i), later);
        }
    }

    /** It compiles expressions, and so knows how they read the executor's frame. */
    @Test
    void theBinderMakesNoPartOfAPlan() {
        noClasses()
                .that()
                .resideInAPackage("dev.sengi.sql.bind")
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.sengi.sql.exec")
                        .and(belongToAnyOf(Leaves.class, SystemColumn.class).negate()))
                .check(classes);
    }

    @Test
    void heapAndBTreeDoNotKnowEachOther() {
        forbid("dev.sengi.heap..", "dev.sengi.btree..");
        forbid("dev.sengi.btree..", "dev.sengi.heap..");
    }

    private static void forbid(String user, String used) {
        noClasses()
                .that()
                .resideInAPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(classes);
    }
}
