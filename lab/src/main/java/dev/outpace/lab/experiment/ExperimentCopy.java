package dev.outpace.lab.experiment;

import com.google.common.io.MoreFiles;
import dev.outpace.lab.results.ResultFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Leaves in a folder of results all that it takes to run them again: {@code experiment.yaml}, and
 * copies of its files in {@code inputs}. It replaces no file that someone else put there.
 */
public final class ExperimentCopy {
  private static final long LARGEST_COPY_OF_W = 100L << 20;
  private static final Path INPUTS = Path.of("inputs");
  private static final String FIRST_LINE =
      "# The experiment as it ran. Give this file to 'outpace bench' or 'outpace simulate'.\n";

  private final Experiment experiment;
  private final InputFiles inputs;
  private final Path folder;
  private final Consumer<String> notices;
  private final Map<String, String> hashes = new LinkedHashMap<>();
  private final List<String> copies = new ArrayList<>();

  public ExperimentCopy(
      Experiment experiment, InputFiles inputs, Path folder, Consumer<String> notices) {
    this.experiment = experiment;
    this.inputs = inputs;
    this.folder = InputFiles.normal(folder);
    this.notices = notices;
  }

  /**
   * Writes it all, and returns the copies, as paths within the folder.
   *
   * @param stale the copies of the results that are being replaced
   */
  public List<String> write(List<String> stale) throws IOException {
    remove(stale);
    Map<Parameter, UnaryOperator<Path>> places = new HashMap<>();
    for (Parameter parameter : Parameter.WITH_FILES) {
      places.put(
          parameter,
          parameter.equals(Parameter.MATRIX) && wIsTooLarge() ? nameW() : copy(parameter));
    }
    ExperimentText text =
        new ExperimentText(
            (parameter, value) ->
                parameter.withFiles(value, places.getOrDefault(parameter, path -> path)));
    ResultFolder.replace(file(), FIRST_LINE + text.of(experiment, hashes));
    return copies;
  }

  private void remove(List<String> stale) throws IOException {
    Set<Path> sources = new HashSet<>();
    for (Parameter parameter : Parameter.WITH_FILES) {
      for (InputFiles.File file : inputs.of(parameter)) {
        sources.add(file.path().toRealPath());
      }
    }
    for (String name : stale) {
      Path copy = folder.resolve(name).normalize();
      if (!copy.startsWith(folder.resolve(INPUTS)) || !Files.isRegularFile(copy)) {
        continue;
      }
      if (sources.contains(copy.toRealPath())) {
        copies.add(name);
      } else {
        Files.delete(copy);
      }
    }
  }

  private Path file() throws IOException {
    Path file = folder.resolve("experiment.yaml");
    if (!Files.exists(file) || isOurs(file)) {
      return file;
    }
    notices.accept(file + " is yours, so the experiment as it ran goes to experiment-as-run.yaml.");
    return folder.resolve("experiment-as-run.yaml");
  }

  private static boolean isOurs(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(FIRST_LINE.length()), StandardCharsets.UTF_8)
          .equals(FIRST_LINE);
    }
  }

  private boolean wIsTooLarge() throws IOException {
    long bytes = 0;
    for (InputFiles.File file : inputs.of(Parameter.MATRIX)) {
      bytes += file.content().size();
    }
    return bytes > LARGEST_COPY_OF_W;
  }

  private UnaryOperator<Path> nameW() {
    inputs.of(Parameter.MATRIX).forEach(file -> hashes.put(file.path().toString(), file.sha256()));
    notices.accept(
        "W takes over %d MiB, so the results name it with its hash and hold no copy; keep it."
            .formatted(LARGEST_COPY_OF_W >> 20));
    return InputFiles::normal;
  }

  /**
   * Copies the files of a parameter, and returns where each path has gone. They keep their places
   * relative to each other, so placeholders and the paths within scheme files still hold.
   */
  private UnaryOperator<Path> copy(Parameter parameter) throws IOException {
    List<InputFiles.File> files = inputs.of(parameter);
    if (files.isEmpty()) {
      return InputFiles::normal;
    }
    Path root = commonFolder(parameter, files);
    Path place = freePlace(root, files);
    for (InputFiles.File file : files) {
      Path name = place.resolve(root.relativize(file.path()));
      Path copy = folder.resolve(name);
      // A file that was found here is not ours, and must outlive these results.
      if (!Files.exists(copy)) {
        MoreFiles.createParentDirectories(copy);
        ResultFolder.replace(copy, file.content());
        copies.add(name.toString());
      }
    }
    return path -> place.resolve(root.relativize(InputFiles.normal(path)));
  }

  private Path commonFolder(Parameter parameter, List<InputFiles.File> files) {
    List<Path> paths = new ArrayList<>(files.stream().map(InputFiles.File::path).toList());
    List<Map<Parameter, String>> written = new ArrayList<>(experiment.points());
    written.add(experiment.base());
    written.stream()
        .filter(values -> values.containsKey(parameter))
        .flatMap(values -> parameter.files(values.getOrDefault(parameter, "")).stream())
        .forEach(path -> paths.add(InputFiles.normal(path)));
    Path root = paths.get(0).resolveSibling("");
    for (Path path : paths) {
      while (!path.startsWith(root)) {
        root = root.resolveSibling("");
      }
    }
    return root;
  }

  /** The first of inputs, inputs/2 and so on in which no other file is in the way. */
  private Path freePlace(Path root, List<InputFiles.File> files) throws IOException {
    for (int number = 1; ; number++) {
      Path place = number == 1 ? INPUTS : INPUTS.resolve(Integer.toString(number));
      boolean free = true;
      for (InputFiles.File file : files) {
        Path copy = folder.resolve(place).resolve(root.relativize(file.path()));
        free &=
            !Files.exists(copy, LinkOption.NOFOLLOW_LINKS)
                || (Files.isRegularFile(copy)
                    && file.content().contentEquals(MoreFiles.asByteSource(copy)));
      }
      if (free) {
        return place;
      }
    }
  }
}
