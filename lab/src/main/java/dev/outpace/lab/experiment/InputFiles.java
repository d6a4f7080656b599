package dev.outpace.lab.experiment;

import com.google.common.hash.Hashing;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import dev.outpace.client.scheme.PortableScheme;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that an experiment reads: its schemes with their matrices, its W and its traces. */
public final class InputFiles {
  /**
   * One file.
   *
   * @param path absolute and normal
   * @param needs the files that it names in turn
   */
  record File(Path path, ByteSource content, String sha256, List<Path> needs) {}

  private final Map<Parameter, Map<Path, File>> files = new HashMap<>();

  /** Reads every file, and refuses one that does not have the hash which the experiment gives. */
  public InputFiles(Experiment experiment, List<Trial> trials) throws IOException {
    for (Parameter parameter : Parameter.WITH_FILES) {
      Map<Path, File> named = new LinkedHashMap<>();
      files.put(parameter, named);
      for (Trial trial : trials) {
        String text = trial.settings().get(parameter.key());
        for (Path path : text == null ? List.<Path>of() : parameter.files(text)) {
          add(named, path, parameter.equals(Parameter.SCHEME));
        }
      }
      for (File file : named.values()) {
        if (!experiment
            .hashes()
            .getOrDefault(file.path(), file.sha256())
            .equalsIgnoreCase(file.sha256())) {
          throw new BadInputException(
              "%s has changed since the experiment was written: its SHA-256 is now %s. Restore it, or remove its line under 'sha256'."
                  .formatted(file.path(), file.sha256()));
        }
      }
    }
  }

  /** A pipe is left out, since it cannot be read again. */
  private static void add(Map<Path, File> named, Path path, boolean isScheme) throws IOException {
    if (named.containsKey(normal(path)) || !Files.isRegularFile(path)) {
      return;
    }
    ByteSource content = MoreFiles.asByteSource(path);
    List<Path> needs = new ArrayList<>();
    if (isScheme) {
      PortableScheme scheme = PortableScheme.of(path);
      content = scheme.yaml();
      for (Path matrix : scheme.matrices()) {
        add(named, matrix, false);
        needs.add(normal(matrix));
      }
    }
    named.put(
        normal(path),
        new File(normal(path), content, content.hash(Hashing.sha256()).toString(), needs));
  }

  static Path normal(Path path) {
    return path.toAbsolutePath().normalize();
  }

  List<File> of(Parameter parameter) {
    return List.copyOf(named(parameter).values());
  }

  private Map<Path, File> named(Parameter parameter) {
    return files.getOrDefault(parameter, Map.of());
  }

  /** Equal for trials that measure the same thing, wherever their files lie. */
  public String fingerprint(Trial trial) {
    Map<String, String> settings = new LinkedHashMap<>(trial.settings());
    settings.remove(Parameter.SEEDS.key());
    for (Parameter parameter : Parameter.WITH_FILES) {
      settings.computeIfPresent(
          parameter.key(),
          (key, text) ->
              parameter.withFiles(text, path -> Path.of(contentHash(parameter, normal(path)))));
    }
    return Hashing.sha256()
        .hashString(
            List.of(settings, trial.variants(), trial.faults()).toString(), StandardCharsets.UTF_8)
        .toString();
  }

  private String contentHash(Parameter parameter, Path path) {
    File file = named(parameter).get(path);
    if (file == null) {
      return path.toString();
    }
    StringBuilder hashes = new StringBuilder(file.sha256());
    file.needs().forEach(need -> hashes.append(contentHash(parameter, need)));
    return hashes.toString();
  }
}
