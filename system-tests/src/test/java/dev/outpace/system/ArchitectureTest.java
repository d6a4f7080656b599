package dev.outpace.system;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.implement;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.outpace.client.MatrixSource;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.edge.EdgeCore;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.v1.Emulation;
import io.grpc.Internal;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The table of modules in docs/architecture.md. */
class ArchitectureTest {
  private static final Pattern NOT_THE_PRODUCT =
      Pattern.compile(".*/dev/outpace/(v1|system|benchmarks)/.*");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.matches(NOT_THE_PRODUCT))
          .importPackages("dev.outpace");

  /** Its packages lie within the client's, because their names are part of the Java API. */
  private static final DescribedPredicate<JavaClass> MATRIX_FILES =
      resideInAPackage("dev.outpace.client.files..").or(belongToAnyOf(MatrixSource.class));

  /** A particular code, layout or stopping rule, as against the interface that they all share. */
  private static final DescribedPredicate<JavaClass> KIND =
      implement(CodeSpec.class)
          .or(implement(Code.class))
          .or(implement(Layout.class))
          .or(implement(StopRule.class));

  @Test
  void modulesUseOnlyWhatLiesBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("coding")
        .definedBy("dev.outpace.coding..")
        .layer("runtime")
        .definedBy("dev.outpace.runtime..")
        .layer("files")
        .definedBy(MATRIX_FILES)
        .layer("coordinator")
        .definedBy("dev.outpace.coordinator..")
        .layer("edge")
        .definedBy("dev.outpace.edge..")
        .layer("client")
        .definedBy(resideInAPackage("dev.outpace.client..").and(not(MATRIX_FILES)))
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
        .whereLayer("files")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("coordinator")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("edge")
        .mayOnlyAccessLayers("runtime", "coding")
        .whereLayer("client")
        .mayOnlyAccessLayers("files", "runtime", "coding")
        .whereLayer("deploy")
        .mayOnlyAccessLayers("client", "files", "runtime", "coding")
        .whereLayer("lab")
        .mayOnlyAccessLayers("deploy", "client", "files", "runtime", "coding")
        .check(CLASSES);
  }

  /** A search for a class should find one file. */
  @Test
  void noClassNameOccursTwice() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .contains("OutpaceClient")
        .doesNotHaveDuplicates();
  }

  @Test
  void modulesFormNoCycle() {
    slices().matching("dev.outpace.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void thePackagesOfTheFileFormatsFormNoCycle() {
    slices().matching("dev.outpace.client.files.(*)").should().beFreeOfCycles().check(CLASSES);
  }

  /** Only the calibration and the readers of format 1 and of scheme files make particular kinds. */
  @Test
  void noRoleOrPrinterNamesAKindOfCodeLayoutOrStoppingRule() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.outpace.coordinator..",
            "dev.outpace.edge..",
            "dev.outpace.client..",
            "dev.outpace.deploy..",
            "dev.outpace.cli..",
            "dev.outpace.lab.run..",
            "dev.outpace.lab.results..",
            "dev.outpace.lab.report..")
        .and()
        .resideOutsideOfPackage("dev.outpace.client.scheme")
        .should()
        .dependOnClassesThat(KIND)
        .check(CLASSES);
  }

  @Test
  void onlyAKindItselfTestsForItsKind() {
    assertThat(CLASSES.stream().filter(KIND).map(JavaClass::getSimpleName))
        .contains("LtSpec", "CyclicLayout", "CountsRule");
    assertThat(
            CLASSES.stream()
                .flatMap(type -> type.getInstanceofChecks().stream())
                .filter(check -> KIND.test(check.getRawType()))
                .filter(check -> !check.getOwner().getOwner().equals(check.getRawType()))
                .map(check -> check.getRawType().getSimpleName() + check.getSourceCodeLocation()))
        .isEmpty();
  }

  /** The rule holds for all that they use, wherever that lies. */
  @Test
  void theMathsAndBothCoresHaveNoIoOrClock() {
    Set<JavaClass> reached = new HashSet<>();
    CLASSES.stream()
        .filter(
            resideInAnyPackage(
                    "dev.outpace.coding..",
                    "dev.outpace.coordinator.core..",
                    "dev.outpace.runtime.request")
                .or(belongToAnyOf(EdgeCore.class)))
        .forEach(root -> reach(root, reached));

    assertThat(reached).extracting(JavaClass::getSimpleName).contains("Model", "Job", "Conduit");
    noClasses()
        .that(DescribedPredicate.describe("a core uses", reached::contains))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "java.nio.file..",
                    "java.nio.channels..",
                    "java.net..",
                    "io.grpc.stub..",
                    "io.grpc.netty..")
                .or(
                    belongToAnyOf(
                        Runtime.class, Thread.class, Executors.class, Clock.class, Instant.class)))
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  /** The client runs on its user's release of gRPC, which keeps only its public API. */
  @Test
  void theClientUsesNothingInternalToGrpc() {
    Set<JavaClass> reached = new HashSet<>();
    CLASSES.stream()
        .filter(resideInAPackage("dev.outpace.client.."))
        .forEach(root -> reach(root, reached));

    assertThat(reached).contains(CLASSES.get(Channels.class));
    assertThat(reached.stream().flatMap(ArchitectureTest::grpcInternalsOf)).isEmpty();
    assertThat(CLASSES.stream().flatMap(ArchitectureTest::grpcInternalsOf))
        .as("what the rule finds between the nodes, by name and by annotation")
        .anyMatch(use -> use.contains("InternalNettyChannelCredentials"))
        .anyMatch(use -> use.contains("GrpcHttp2ConnectionHandler"));
  }

  private static Stream<String> grpcInternalsOf(JavaClass type) {
    return Stream.concat(
        type.getDirectDependenciesFromSelf().stream()
            .filter(
                use ->
                    use.getTargetClass().getName().matches("io\\.grpc\\.(.*\\.)?[Ii]nternal.*")
                        || use.getTargetClass().isAnnotatedWith(Internal.class))
            .map(use -> type.getName() + " uses " + use.getTargetClass().getName()),
        type.getAccessesFromSelf().stream()
            .filter(access -> access.getTarget().isAnnotatedWith(Internal.class))
            .map(access -> type.getName() + " uses " + access.getTarget().getFullName()));
  }

  private static void reach(JavaClass type, Set<JavaClass> reached) {
    if (CLASSES.contain(type.getName()) && reached.add(type)) {
      type.getDirectDependenciesFromSelf().forEach(use -> reach(use.getTargetClass(), reached));
    }
  }

  /** Emulation makes things late. A class that cannot read it cannot choose a mechanism by it. */
  @Test
  void onlyWhatAppliesOrChecksAnEmulationReadsIt() {
    assertThat(
            CLASSES.stream()
                .filter(resideInAPackage("dev.outpace.coordinator.core.."))
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .filter(call -> call.getTargetOwner().isEquivalentTo(Emulation.class))
                .map(call -> call.getOriginOwner().getSimpleName()))
        .containsOnly("Dispatch", "Delivery", "Emulator", "QueryChecks");
  }
}
