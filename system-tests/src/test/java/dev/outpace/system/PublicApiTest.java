package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the Java API to every release. Each has a folder that is never edited: the {@link
 * Signatures} that its programs were linked against, and a program that uses them all.
 */
class PublicApiTest {
  static List<Path> releases() throws IOException {
    Path all = Path.of(System.getProperty("outpace.root"), "system-tests/src/test/resources/api");
    try (Stream<Path> folders = Files.list(all)) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void oldProgramsStillLink(Path release) throws IOException, ClassNotFoundException {
    List<String> released = Files.readAllLines(release.resolve("signatures.txt"));
    List<String> present = new ArrayList<>();
    for (String name : released.stream().map(Signatures::owner).distinct().toList()) {
      present.addAll(Signatures.of(Class.forName(name)));
    }
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(signature -> !present.contains(signature)))
        .as("signatures that were released, and are gone")
        .isEmpty();
  }

  /** Catches what linking does not: generic types, checked exceptions and new abstract methods. */
  @ParameterizedTest
  @MethodSource("releases")
  void oldProgramsStillCompile(Path release, @TempDir Path classes) {
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int exitCode =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes.toString(),
                release.resolve("UsesEverything.java").toString());
    assertThat(exitCode).as("%s", messages.toString(Charset.defaultCharset())).isZero();
  }
}
