package io.longpole.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .importPaths(Stream.of(
                            "cache-core input search-engine cache-store broker-service cache-manager resource-mock-service simulator cli service-support"
                                    .split(" "))
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .toList());

    @Test
    void modulesUseOnlyThoseBelowThem() {
        var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module : "core input engine store broker manager mock simulator cli service".split(" ", -1)) {
            modules = modules.layer(module).definedBy("io.longpole." + module + "..");
        }
        modules.ensureAllClassesAreContainedInArchitecture()
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("input")
                .mayOnlyAccessLayers("core")
                .whereLayer("engine")
                .mayOnlyAccessLayers("core", "input")
                .whereLayer("store")
                .mayOnlyAccessLayers("core", "input", "engine")
                .whereLayer("service")
                .mayOnlyAccessLayers("core", "input", "store")
                .whereLayer("mock")
                .mayOnlyAccessLayers("core", "input")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("core", "input")
                .whereLayer("broker")
                .mayOnlyAccessLayers("core", "input", "engine", "store", "service")
                .whereLayer("manager")
                .mayOnlyAccessLayers("core", "input", "engine", "store", "service", "simulator")
                .whereLayer("cli")
                .mayOnlyAccessLayers("core", "input", "simulator")
                .check(CODE);
    }

    @Test
    void theCoreHasNoFrameworkIoOrClock() {
        classes()
                .that()
                .resideInAPackage("io.longpole.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.longpole.core..",
                        "org.jspecify..",
                        "java.lang..",
                        "java.util..",
                        "java.text",
                        "java.time",
                        "java.nio")
                .check(CODE);
        noClasses()
                .that()
                .resideInAPackage("io.longpole.core..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class, Thread.class)
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CODE);
    }

    @Test
    void theEngineHasNoFrameworkAndNoClockOfItsOwn() {
        noClasses()
                .that()
                .resideInAPackage("io.longpole.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.quarkus..",
                        "io.vertx..",
                        "io.netty..",
                        "io.micrometer..",
                        "io.smallrye.mutiny..",
                        "jakarta.inject..")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(CODE);
    }

    @Test
    void onlyTheStoreSpeaksToRedis() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.longpole.store..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx..redis..", "io.quarkus.redis..")
                .check(CODE);
    }

    @Test
    void theStoreUsesNoInternalClassOfALibrary() {
        noClasses()
                .that()
                .resideInAPackage("io.longpole.store..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..impl..", "..internal..", "io.quarkus.redis.runtime..")
                .check(CODE);
    }

    @Test
    void whatTheCommandLoadsHasNoFramework() {
        noClasses()
                .that()
                .resideInAnyPackage("io.longpole.input..", "io.longpole.simulator..", "io.longpole.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.quarkus..", "io.vertx..", "jakarta..")
                .check(CODE);
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("io.longpole.(*).(*)..").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CODE.stream().map(JavaClass::getPackage).distinct())
                .allMatch(javaPackage -> javaPackage.isAnnotatedWith(NullMarked.class));
    }
}
