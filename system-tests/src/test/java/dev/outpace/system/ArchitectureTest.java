package dev.outpace.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The table of modules in docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/outpace/v1/"))
          .importPackages("dev.outpace");

  @Test
  void modulesUseOnlyWhatLiesBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("coding")
        .definedBy("dev.outpace.coding..")
        .layer("runtime")
        .definedBy("dev.outpace.runtime..")
        .layer("coordinator")
        .definedBy("dev.outpace.coordinator..")
        .layer("edge")
        .definedBy("dev.outpace.edge..")
        .layer("client")
        .definedBy("dev.outpace.client..")
        .layer("deploy")
        .definedBy("dev.outpace.deploy..")
        .layer("lab")
        .definedBy("dev.outpace.lab..")
        .layer("cli")
        .definedBy("dev.outpace.cli..")
        .whereLayer("coding")
        .mayNotAccessAnyLayer()
        .whereLayer("runtime")
        .mayOnlyAccessLayers("coding")
        .whereLayer("coordinator")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("edge")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("client")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("deploy")
        .mayOnlyAccessLayers("client", "runtime", "coding")
        .whereLayer("lab")
        .mayOnlyAccessLayers("deploy", "client", "runtime", "coding")
        .check(CLASSES);
  }

  @Test
  void theMathsAndTheCoordinatorsCoreHaveNoIoOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.outpace.coding..", "dev.outpace.coordinator.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..", "io.grpc.stub..", "io.grpc.netty..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }
}
