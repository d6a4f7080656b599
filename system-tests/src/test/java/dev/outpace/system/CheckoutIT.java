package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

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
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId>
        <artifactId>app</artifactId>
        <version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencies>
          <dependency>
            <groupId>dev.outpace</groupId>
            <artifactId>user-client</artifactId>
            <version>%s</version>
          </dependency>
        </dependencies>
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
  private static final String APP =
      """
      import dev.outpace.client.OutpaceClient;
      import java.nio.file.Files;
      import java.nio.file.Path;

      public class App {
        public static void main(String[] args) throws Exception {
          double[] x = Files.lines(Path.of(args[1])).mapToDouble(Double::parseDouble).toArray();
          try (OutpaceClient client = OutpaceClient.connect(Path.of(args[0]))) {
            for (double y : client.infer("sample", x)) {
              System.out.println((int) y);
            }
          }
        }
      }
      """;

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
  void aCloneBuildsItselfAndAnOutsideProjectUsesItsClient() throws IOException {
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
    Path app = temp.resolve("app");
    Files.writeString(
        Files.createDirectories(app.resolve("src/main/java")).resolve("App.java"), APP);
    Files.writeString(app.resolve("pom.xml"), POM.formatted(System.getProperty("outpace.version")));
    run(app, "mvn", "-B", repository, "compiler:compile", "antrun:run");
    String classpath = Files.readString(app.resolve("classpath"));
    assertThat(classpath).doesNotContain("bouncycastle", "picocli", "prometheus", "coordinator");

    SampleProduct sample = SampleProduct.in(temp);
    try (Outpace.Running cluster = Outpace.cluster(temp.resolve("cluster"), "--edges", 2)) {
      cluster.run(sample.load()).ok();
      Path java = Path.of(System.getProperty("java.home"), "bin", "java");
      Result answer = run(app, java, "-cp", classpath, "App", cluster.dir(), sample.x());
      assertThat(answer.out().lines()).isEqualTo(sample.expected());
    }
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
