package dev.outpace.client.scheme;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Turns a value of {@code --scheme}, a built-in name or the path of a YAML file, into a scheme. */
public final class SchemeFiles {
  private SchemeFiles() {}

  /**
   * The scheme that this word stands for. A file and its matrices are read in full, so keep the
   * result.
   *
   * @param notices gets a sentence for whatever was skipped or assumed in a matrix file
   * @throws BadInputException if there is no such scheme, or its files are unreadable or wrong
   */
  public static Scheme resolve(String word, Consumer<String> notices) {
    return isPath(word) ? read(path(word), notices) : Schemes.named(word);
  }

  /** As {@link #resolve}, for what must be a file. */
  public static FileScheme read(Path file, Consumer<String> notices) {
    if (Schemes.find(file.toString()).isPresent()) {
      throw new BadInputException(
          "%s is built in; give a scheme file, or see 'outpace plan --scheme %s'."
              .formatted(file, file));
    }
    try {
      return SchemeReader.read(file, notices);
    } catch (IOException e) {
      throw new BadInputException(IoErrors.describe(e), e);
    }
  }

  /** The schemes of a list, each once. Results tell schemes apart by name, so names must differ. */
  public static List<Scheme> resolveAll(List<String> words, Consumer<String> notices) {
    Map<String, Scheme> byName = new LinkedHashMap<>();
    for (String word : words.stream().distinct().toList()) {
      Scheme scheme = resolve(word, notices);
      add(byName, scheme.name(), scheme);
    }
    return List.copyOf(byName.values());
  }

  /** Puts a scheme under a name, unless another scheme has that name, which is refused. */
  public static void add(Map<String, Scheme> byName, String name, Scheme scheme) {
    Scheme other = byName.putIfAbsent(name, scheme);
    if (other != null && !location(other).equals(location(scheme))) {
      throw new BadInputException(
          "%s and %s are both named '%s'; give each a name of its own."
              .formatted(other.source(), scheme.source(), name));
    }
  }

  private static Path location(Scheme scheme) {
    return path(scheme.source()).toAbsolutePath().normalize();
  }

  /** The file that a word names, or empty if it names a built-in scheme. */
  public static Optional<Path> file(String word) {
    return isPath(word) ? Optional.of(path(word)) : Optional.empty();
  }

  /** No scheme's name has a dot or a slash. */
  private static boolean isPath(String word) {
    return word.contains(".") || word.contains("/");
  }

  static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new BadInputException("'" + text + "' is not a path; give the name of a file.", e);
    }
  }
}
