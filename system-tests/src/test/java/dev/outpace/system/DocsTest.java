package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever the manual points to exists. */
class DocsTest {
  private static final Path ROOT = Path.of(System.getProperty("outpace.root"));

  /** These pages are maps of the source, so every class that they name is one of ours. */
  private static final List<Path> MAPS =
      List.of(ROOT.resolve("CONTRIBUTING.md"), ROOT.resolve("docs/reference/paper.md"));

  private static final Pattern CLASS_AND_MEMBER =
      Pattern.compile("([A-Z][a-z]\\w*)(?:\\.(?!java$|md$)(\\w+))?");

  private static final Pattern PAGE = Pattern.compile("docs/[\\w/-]+\\.md");

  @Test
  void everyRelativeLinkAndAnchorResolves() throws IOException {
    List<String> broken = new ArrayList<>();
    int checked = 0;
    for (Path page : pages()) {
      for (String link : MarkdownPage.read(page).links) {
        URI target = URI.create(link);
        if (!target.isAbsolute()) {
          checked++;
          if (!resolves(page, target)) {
            broken.add(ROOT.relativize(page) + ": " + link);
          }
        }
      }
    }
    assertThat(checked).isPositive();
    assertThat(broken).isEmpty();
  }

  @Test
  void everyTestThatIsNamedExistsAndSoDoesEveryClassOnAMap() throws IOException {
    List<Path> sources = sources();
    List<String> missing = new ArrayList<>();
    int checked = 0;
    for (Path page : pages()) {
      for (String span : MarkdownPage.read(page).codeSpans) {
        Matcher name = CLASS_AND_MEMBER.matcher(span);
        if (name.matches() && (MAPS.contains(page) || name.group(1).matches(".+(Test|IT)"))) {
          checked++;
          if (sources.stream().noneMatch(file -> declares(file, name.group(1), name.group(2)))) {
            missing.add(ROOT.relativize(page) + ": " + span);
          }
        }
      }
    }
    assertThat(checked).isPositive();
    assertThat(missing).isEmpty();
  }

  @Test
  void everyPageThatTheSourceNamesExists() throws IOException {
    List<Path> files = sources();
    for (String folder : List.of("deploy", "examples", "python")) {
      for (String extension : List.of(".example", ".md", ".py", ".sh", ".yaml")) {
        files.addAll(files(ROOT.resolve(folder), extension));
      }
    }
    List<String> named = new ArrayList<>();
    for (Path file : files) {
      PAGE.matcher(Files.readString(file)).results().forEach(page -> named.add(page.group()));
    }
    assertThat(named).isNotEmpty().allSatisfy(page -> assertThat(ROOT.resolve(page)).exists());
  }

  @Test
  void everyPageAndFigureIsLinkedTo() throws IOException {
    List<Path> linked = new ArrayList<>();
    for (Path page : pages()) {
      for (String link : MarkdownPage.read(page).links) {
        linked.add(page.resolveSibling(URI.create(link).getPath()).normalize());
      }
    }
    assertThat(files(ROOT.resolve("docs"), ""))
        .filteredOn(Files::isRegularFile)
        .allSatisfy(file -> assertThat(file.normalize()).isIn(linked));
  }

  private static boolean resolves(Path page, URI link) {
    Path file = link.getPath().isEmpty() ? page : page.resolveSibling(link.getPath());
    return Files.exists(file)
        && (link.getFragment() == null
            || MarkdownPage.read(file).anchors.contains(link.getFragment()));
  }

  /** Whether a source file is that of the class, and has the member if one is given. */
  private static boolean declares(Path source, String type, String member) {
    try {
      return source.endsWith(type + ".java")
          && (member == null
              || Pattern.compile("[\\w>\\]] " + member + "\\b *[(=;,){]")
                  .matcher(Files.readString(source))
                  .find());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    pages.add(ROOT.resolve("README.md"));
    pages.add(ROOT.resolve("CONTRIBUTING.md"));
    pages.add(ROOT.resolve("python/README.md"));
    pages.addAll(files(ROOT.resolve("docs"), ".md"));
    pages.addAll(files(ROOT.resolve("examples"), ".md"));
    return pages;
  }

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> modules = Files.list(ROOT)) {
      for (Path src : modules.map(m -> m.resolve("src")).filter(Files::isDirectory).toList()) {
        sources.addAll(files(src, ".java"));
      }
    }
    return sources;
  }

  private static List<Path> files(Path folder, String extension) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(extension)).toList();
    }
  }
}
