package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.deploy.Certificates;
import dev.outpace.runtime.Credentials;
import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fresh clone of the last commit: its launcher, and its client as a Maven dependency. */
@Tag("slow")
class CheckoutIT {
  private static final String PARENT =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId>
        <artifactId>apps</artifactId>
        <version>1</version>
        <packaging>pom</packaging>
        <modules>%s</modules>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <build>
          <plugins>
            <plugin>
              <artifactId>maven-compiler-plugin</artifactId>
              <version>3.16.0</version>
            </plugin>
            <plugin>
              <artifactId>maven-antrun-plugin</artifactId>
              <version>3.1.0</version>
              <configuration>
                <target><echo file="classpath" message="${toString:maven.runtime.classpath}"/></target>
              </configuration>
            </plugin>
          </plugins>
        </build>
      </project>
      """;
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <parent><groupId>example</groupId><artifactId>apps</artifactId><version>1</version></parent>
        <artifactId>%s</artifactId>
        <dependencyManagement><dependencies>%s</dependencies></dependencyManagement>
        <dependencies>%s</dependencies>
      </project>
      """;

  /** It reads a matrix file and a scheme file, loads, is refused, and decodes at both sites. */
  private static final String APP =
      """
      import dev.outpace.client.*;
      import java.nio.file.Files;
      import java.nio.file.Path;

      public class App {
        public static void main(String[] args) throws Exception {
          double[] x = Files.lines(Path.of(args[2])).mapToDouble(Double::parseDouble).toArray();
          try (OutpaceClient client = OutpaceClient.connect(Path.of(args[0]))) {
            client.load("sample", Path.of(args[1]), LoadOptions.DEFAULT.withScheme(args[3]));
            for (boolean here : new boolean[] {false, true}) {
              for (double y : client.infer("sample", x, InferOptions.DEFAULT.withDecodeAtUser(here))) {
                System.out.println((int) y);
              }
            }
            client.drop("sample");
            try {
              client.infer("sample", x);
            } catch (OutpaceException e) {
              System.out.println(e.reason());
            }
          }
        }
      }
      """;

  /** A user's project, and a jar which shows that its versions have won over the client's. */
  private record Project(String name, String managed, String dependencies, String jar) {}

  private static final List<Project> PROJECTS =
      List.of(
          new Project("plain", "", "", "grpc-netty-shaded"),
          new Project("grpc-bom", bom("io.grpc:grpc-bom:1.82.4"), "", "grpc-netty-shaded-1.82.4"),
          new Project(
              "grpc-jars",
              "",
              jar("io.grpc:grpc-netty-shaded:1.82.4")
                  + jar("io.grpc:grpc-protobuf:1.82.4")
                  + jar("io.grpc:grpc-stub:1.82.4"),
              "grpc-netty-shaded-1.82.4"),
          new Project(
              "spring-boot",
              bom("org.springframework.boot:spring-boot-dependencies:4.1.0"),
              "",
              "protobuf-java-4.34.2"));

  private final List<Path> links = new ArrayList<>();
  @TempDir Path temp;

  /** JUnit would warn of each link that leads out of the temporary folder. */
  @AfterEach
  void removeLinks() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void aCloneBuildsItselfAndOutsideProjectsUseItsClient() throws IOException {
    Path clone = temp.resolve("my clone");
    run(temp, "git", "clone", "-q", Outpace.ROOT.toUri(), clone);
    String commit = run(clone, "git", "rev-parse", "--short=12", "HEAD").out().strip();
    Path link = Files.createSymbolicLink(temp.resolve("outpace"), clone.resolve("outpace"));
    assertThat(run(temp, link, "--version").out()).contains("(commit " + commit + ")");
    assertThat(run(temp, link, "--version").err()).as("no second build").isEmpty();

    String repository = "-Dmaven.repo.local=" + throwAwayRepository();
    run(
        clone,
        "mvn",
        "-B",
        repository,
        "-Dquick",
        "-Dmaven.test.skip",
        "-pl",
        "user-client",
        "-am",
        "install");
    Path apps = writeProjects();
    run(apps, "mvn", "-B", repository, "compiler:compile", "antrun:run");
    assertThat(Files.readString(apps.resolve("plain/classpath")))
        .doesNotContain("bouncycastle", "picocli", "prometheus", "coordinator");
    runProjects(apps);
  }

  private Path writeProjects() throws IOException {
    Path apps = temp.resolve("apps");
    String client = jar("dev.outpace:user-client:" + System.getProperty("outpace.version"));
    StringBuilder modules = new StringBuilder();
    for (Project project : PROJECTS) {
      Path app = apps.resolve(project.name());
      Files.writeString(
          Files.createDirectories(app.resolve("src/main/java")).resolve("App.java"), APP);
      Files.writeString(
          app.resolve("pom.xml"),
          POM.formatted(project.name(), project.managed(), project.dependencies() + client));
      modules.append("<module>").append(project.name()).append("</module>");
    }
    Files.writeString(apps.resolve("pom.xml"), PARENT.formatted(modules));
    return apps;
  }

  /** With TLS and two coordinators, so that the client uses all that it ever does of gRPC. */
  private void runProjects(Path apps) throws IOException {
    SampleProduct sample = SampleProduct.in(temp);
    List<String> expected = new ArrayList<>(sample.expected());
    expected.addAll(sample.expected());
    expected.add("NOT_FOUND");
    Files.writeString(temp.resolve("G.csv"), "1\n1\n");
    Path scheme = Files.writeString(temp.resolve("twice.yaml"), "generator: G.csv\n");
    Path dir = temp.resolve("cluster");
    Credentials.in(dir).ensureTokens();
    Certificates.ensure(Credentials.in(dir));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    try (Outpace.Running cluster = Outpace.cluster(dir, "--edges", 2, "--coordinators", 2)) {
      for (Project project : PROJECTS) {
        Path app = apps.resolve(project.name());
        String classpath = Files.readString(app.resolve("classpath"));
        assertThat(classpath).contains(project.jar());
        Result answer =
            run(app, java, "-cp", classpath, "App", cluster.dir(), sample.w(), sample.x(), scheme);
        assertThat(answer.out().lines()).as(project.name()).isEqualTo(expected);
      }
    }
  }

  private static String jar(String coordinates) {
    return dependency(coordinates, "");
  }

  private static String bom(String coordinates) {
    return dependency(coordinates, "<type>pom</type><scope>import</scope>");
  }

  private static String dependency(String coordinates, String more) {
    String[] parts = coordinates.split(":", -1);
    return "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>%s</dependency>"
        .formatted(parts[0], parts[1], parts[2], more);
  }

  /** Shares the downloads of the real local repository, but not its folder for dev.outpace. */
  private Path throwAwayRepository() throws IOException {
    Path repository = Files.createDirectory(temp.resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("outpace.repository")))) {
      for (Path group : groups.filter(path -> !path.endsWith("dev")).toList()) {
        links.add(Files.createSymbolicLink(repository.resolve(group.getFileName()), group));
      }
    }
    return repository;
  }

  private static Result run(Path folder, Object... words) {
    return Outpace.run(Outpace.program(words).directory(folder.toFile()), Map.of()).ok();
  }
}
