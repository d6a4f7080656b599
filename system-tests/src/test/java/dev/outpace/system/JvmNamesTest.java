package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The launcher's files name classes and methods, and a JVM silently ignores those that are gone.
 */
class JvmNamesTest {
  private static final Path CONF = Path.of(System.getProperty("outpace.root"), "cli/src/dist/conf");

  /** Later JDKs link lambdas with their class-file API in place of these. */
  private static final Set<String> ONLY_IN_JDK_17 = Set.of("jdk/internal/org/objectweb/asm/*.*");

  /** Those of the JDK, the libraries and the product, as in {@code java/util/Map$Entry}. */
  private static final Set<String> classes = new HashSet<>();

  @BeforeAll
  static void findClasses() throws IOException {
    ClassPath.from(JvmNamesTest.class.getClassLoader())
        .getAllClasses()
        .forEach(each -> classes.add(each.getName().replace('.', '/')));
    Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
    try (Stream<Path> files = Files.walk(modules)) {
      files
          .filter(file -> file.toString().endsWith(".class"))
          .map(file -> file.subpath(2, file.getNameCount()).toString())
          .forEach(name -> classes.add(name.substring(0, name.lastIndexOf('.'))));
    }
  }

  @Test
  void everyPatternOfTheCompilerDirectivesMatchesAMethod() throws IOException {
    List<String> patterns = found("\"[+-]?([^\"]+)\"", CONF.resolve("compiler.directives"));
    if (Runtime.version().feature() > 17) {
      patterns.removeAll(ONLY_IN_JDK_17);
    }

    assertThat(patterns).isNotEmpty();
    assertThat(patterns).filteredOn(pattern -> !matchesAMethod(pattern)).isEmpty();
  }

  @Test
  void everyPatternOfACompileCommandMatchesAMethod() throws IOException {
    List<String> patterns = new ArrayList<>();
    try (var files = Files.newDirectoryStream(CONF, "*.options")) {
      for (Path file : files) {
        patterns.addAll(found("-XX:CompileCommand=\\w+,([^,\\s]+)", file));
      }
    }

    assertThat(patterns).isNotEmpty();
    assertThat(patterns).filteredOn(pattern -> !matchesAMethod(pattern)).isEmpty();
  }

  /** Slow only so that a rename does not have to record the list anew at once. */
  @Test
  @Tag("slow")
  void everyClassOfOursInTheClassListExists() throws IOException {
    List<String> named = found("(dev/outpace/[\\w/$]+)", CONF.resolve("classes.list"));

    assertThat(named).isNotEmpty();
    assertThat(named.stream().distinct().filter(name -> !classes.contains(name)))
        .as("classes that are gone; run cli/src/tools/record-classes.sh")
        .isEmpty();
  }

  @Test
  void aRenamedPackageClassOrMethodIsNoticed() {
    assertThat(List.of("java/util/List.size", "java/util/Array*.<init>", "*/HashMap.comp*"))
        .allMatch(JvmNamesTest::matchesAMethod);
    assertThat(
            List.of(
                "java/utils/*.*", "java/util/Lists.*", "java/util/List.length", "java/*/List.size"))
        .noneMatch(JvmNamesTest::matchesAMethod);
  }

  /** The first group of each match, outside comments. */
  private static List<String> found(String regex, Path file) throws IOException {
    String text = Files.readString(file).replaceAll("(?m)^\\s*(//|#).*", "");
    return new ArrayList<>(
        Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList());
  }

  private static boolean matchesAMethod(String pattern) {
    int dot = pattern.lastIndexOf('.');
    String type = pattern.substring(0, dot);
    String method = pattern.substring(dot + 1);
    return classes.stream()
        .filter(name -> matches(type, name))
        .anyMatch(name -> method.equals("*") || methodsOf(name).anyMatch(m -> matches(method, m)));
  }

  /** HotSpot knows a star only at the start and at the end of a name. */
  private static boolean matches(String pattern, String name) {
    int from = pattern.startsWith("*") ? 1 : 0;
    int to = Math.max(from, pattern.length() - (pattern.endsWith("*") ? 1 : 0));
    String core = pattern.substring(from, to);
    if (pattern.endsWith("*")) {
      return from == 1 ? name.contains(core) : name.startsWith(core);
    }
    return from == 1 ? name.endsWith(core) : name.equals(core);
  }

  /** A pattern names the class that declares a method, never one that inherits it. */
  private static Stream<String> methodsOf(String name) {
    try {
      Class<?> type =
          Class.forName(name.replace('/', '.'), false, JvmNamesTest.class.getClassLoader());
      return Stream.concat(
          Stream.of(type.getDeclaredMethods()).map(Method::getName),
          Stream.of(type.getDeclaredConstructors()).map(constructor -> "<init>"));
    } catch (ClassNotFoundException | LinkageError e) {
      return Stream.empty();
    }
  }
}
