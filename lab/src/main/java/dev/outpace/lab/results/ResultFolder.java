package dev.outpace.lab.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The folder of one experiment. Its raw results are {@code run.json} and {@code requests.csv}. */
public final class ResultFolder {
  /** Writes and reads the JSON of results. */
  public static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private static final String RUN = "run.json";
  private static final String REQUESTS = "requests.csv";
  private static final String SUMMARY = "summary.json";
  private static final String TABLE = "summary.csv";
  private static final String REPORT = "report.html";
  private static final List<String> FILES = List.of(RUN, REQUESTS, SUMMARY, TABLE, REPORT);

  private final Path path;
  private final boolean isNew;

  /** A folder that exists. */
  public ResultFolder(Path path) {
    this(path, false);
  }

  private ResultFolder(Path path, boolean isNew) {
    this.path = path;
    this.isNew = isNew;
  }

  /** Makes the folder, and refuses one that holds results unless they may be replaced. */
  public static ResultFolder create(Path path, boolean overwrite) throws IOException {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new BadInputException(path + " is a file; give --out a folder.");
    }
    if (!overwrite && FILES.stream().anyMatch(name -> Files.exists(path.resolve(name)))) {
      throw new BadInputException(
          path
              + " already holds results; choose another --out, or pass --overwrite to replace them or --resume to complete them.");
    }
    boolean isNew = !Files.exists(path);
    if (isNew) {
      Files.createDirectories(path);
    }
    Files.delete(Files.createTempFile(path, ".", ".probe"));
    return new ResultFolder(path, isNew);
  }

  /** Makes a new folder whose name tells the time. */
  public static ResultFolder createIn(Path parent, String name) throws IOException {
    Files.createDirectories(parent);
    String stem =
        name
            + DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss")
                .format(LocalDateTime.now(ZoneId.systemDefault()));
    for (int attempt = 1; ; attempt++) {
      Path path = parent.resolve(attempt == 1 ? stem : stem + "-" + attempt);
      try {
        return new ResultFolder(Files.createDirectory(path), true);
      } catch (FileAlreadyExistsException taken) {
        // Another experiment began in the same second.
      }
    }
  }

  public Path path() {
    return path;
  }

  /** Removes a folder that was made for an experiment which never wrote to it. */
  public void removeIfUnused() throws IOException {
    try (Stream<Path> entries = Files.list(path)) {
      if (isNew && entries.findAny().isEmpty()) {
        Files.delete(path);
      }
    }
  }

  /** Whether an experiment has begun to write here. */
  public boolean hasRun() {
    return Files.isRegularFile(path.resolve(RUN));
  }

  /** Replaces any earlier results by an empty table, and returns the stream that takes its rows. */
  public OutputStream begin(RequestsCsv format) throws IOException {
    Files.deleteIfExists(path.resolve(RUN));
    return resume(format, List.of());
  }

  /** As {@link #begin}, with rows that are kept. They are on disk at every moment. */
  public OutputStream resume(RequestsCsv format, List<Row> kept) throws IOException {
    for (String name : List.of(SUMMARY, TABLE, REPORT)) {
      Files.deleteIfExists(path.resolve(name));
    }
    replace(
        path.resolve(REQUESTS),
        kept.stream().map(format::line).collect(Collectors.joining("", format.header(), "")));
    return Files.newOutputStream(path.resolve(REQUESTS), StandardOpenOption.APPEND);
  }

  public void write(RunRecord run) throws IOException {
    replace(path.resolve(RUN), pretty(run));
  }

  public void write(Summary summary) throws IOException {
    replace(path.resolve(SUMMARY), pretty(summary));
    replace(path.resolve(TABLE), SummaryCsv.of(summary));
  }

  public Path report() {
    return path.resolve(REPORT);
  }

  public RunRecord readRun() throws IOException {
    Path file = path.resolve(RUN);
    if (!Files.isRegularFile(file) || !Files.isRegularFile(path.resolve(REQUESTS))) {
      throw new BadInputException(
          "%s lacks %s or %s; give a folder that 'outpace bench' or 'outpace simulate' wrote."
              .formatted(path, RUN, REQUESTS));
    }
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      int version = tree.path("format_version").asInt();
      if (version > RunRecord.FORMAT_VERSION) {
        throw new BadInputException(
            "%s has format version %d; read it with a newer Outpace.".formatted(file, version));
      }
      if (version < 1) {
        throw new BadInputException(file + " has no format version; restore it from a copy.");
      }
      OlderRuns.upgrade(tree, version);
      return JSON.treeToValue(tree, RunRecord.class);
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "%s is damaged (%s); restore it from a copy."
              .formatted(file, e.getOriginalMessage().lines().findFirst().orElse("")),
          e);
    }
  }

  public List<Row> readRows() throws IOException {
    RunRecord run = readRun();
    Map<Integer, String> seeds = new HashMap<>();
    run.points().forEach(point -> seeds.put(point.point(), point.seed()));
    return RequestsCsv.read(path.resolve(REQUESTS), point -> seeds.getOrDefault(point, run.seed()));
  }

  /** Writes a file whole or not at all, with the rights that any new file gets. */
  public static void replace(Path file, String content) throws IOException {
    replace(file, ByteSource.wrap(content.getBytes(StandardCharsets.UTF_8)));
  }

  public static void replace(Path file, ByteSource content) throws IOException {
    Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
    try {
      content.copyTo(MoreFiles.asByteSink(partial));
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static String pretty(Object document) throws IOException {
    return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(document) + "\n";
  }
}
