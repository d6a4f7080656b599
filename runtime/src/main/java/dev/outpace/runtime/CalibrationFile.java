package dev.outpace.runtime;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.runtime.store.PendingFile;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * DIR/calibration.json: what was measured on this machine, in a section for each arithmetic. Format
 * 1 has the decoders alone, and the kernel and the messages then keep their built-in costs.
 */
public final class CalibrationFile {
  private static final int FORMAT = 2;
  private static final String MESSAGE = "message_ns";
  private static final String MULTIPLY = "multiply_ns";

  /** Jackson takes a while to load, which a folder without a calibration is spared. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}
  }

  private CalibrationFile() {}

  public static Path in(Path dir) {
    return dir.resolve("calibration.json");
  }

  /**
   * The saved costs, and the built-in ones for whatever has not been calibrated.
   *
   * @throws BadInputException if the file is damaged, or from a later release
   */
  public static Costs readOrDefaults(Path dir, Arithmetic arithmetic) throws IOException {
    Path file = in(dir);
    Costs defaults = Costs.defaults(arithmetic);
    if (!Files.exists(file)) {
      return defaults;
    }
    JsonNode section = parse(file).orElseThrow(() -> damaged(file)).path(key(arithmetic));
    try {
      return section.isMissingNode()
          ? defaults
          : new Costs(
              decoder(section.path("lt")),
              decoder(section.path("reed_solomon")),
              decoder(section.path("blocks")),
              nanosOr(section.path(MESSAGE), defaults.messageNanos()),
              nanosOr(section.path(MULTIPLY), defaults.multiplyNanos()));
    } catch (BadInputException e) {
      throw (BadInputException) damaged(file).initCause(e);
    }
  }

  /** Fails now if {@link #write} would, so that nobody waits for a measurement in vain. */
  public static void checkWritable(Path dir) throws IOException {
    if (!Files.isWritable(Files.isDirectory(dir) ? dir : Files.createDirectories(dir))) {
      throw new AccessDeniedException(dir.toString());
    }
    documentToUpdate(in(dir));
  }

  /** Replaces one arithmetic's costs and keeps the other's. A damaged file is replaced whole. */
  public static void write(Path dir, Arithmetic arithmetic, Costs costs) throws IOException {
    ObjectNode document = documentToUpdate(in(dir));
    document.put("format", FORMAT);
    ObjectNode section = document.putObject(key(arithmetic));
    section.put(MESSAGE, costs.messageNanos()).put(MULTIPLY, costs.multiplyNanos());
    put(section.putObject("lt"), costs.lt());
    put(section.putObject("reed_solomon"), costs.reedSolomon());
    put(section.putObject("blocks"), costs.blocks());
    try (PendingFile file = new PendingFile(in(dir))) {
      file.out().write(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(document));
      file.out().write('\n');
      file.commit();
    }
  }

  private static ObjectNode documentToUpdate(Path file) throws IOException {
    Optional<ObjectNode> saved = Files.exists(file) ? parse(file) : Optional.empty();
    return saved.orElseGet(Json.MAPPER::createObjectNode);
  }

  /** Empty if the file is damaged. */
  private static Optional<ObjectNode> parse(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + " is not a file; move it, or choose another --dir.");
    }
    JsonNode document;
    try {
      document = Json.MAPPER.readTree(Files.readAllBytes(file));
    } catch (JacksonException | CharConversionException e) {
      return Optional.empty();
    }
    int format = document.path("format").asInt();
    if (format > FORMAT) {
      throw new BadInputException(
          "%s has format version %s, which this release cannot read; use a later release, or remove the file."
              .formatted(file, format));
    }
    return format >= 1 ? Optional.of((ObjectNode) document) : Optional.empty();
  }

  private static String key(Arithmetic arithmetic) {
    return arithmetic == Arithmetic.BINARY ? "binary" : "prime";
  }

  private static void put(ObjectNode node, Costs.Decoder decoder) {
    node.put("plan_ns", decoder.planNanos())
        .put("pass_ns", decoder.passNanos())
        .put("column_ns", decoder.columnNanos());
  }

  private static Costs.Decoder decoder(JsonNode node) {
    return new Costs.Decoder(
        nanos(node.path("plan_ns")), nanos(node.path("pass_ns")), nanos(node.path("column_ns")));
  }

  private static double nanosOr(JsonNode node, double otherwise) {
    return node.isMissingNode() ? otherwise : nanos(node);
  }

  private static double nanos(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }

  private static BadInputException damaged(Path file) {
    return new BadInputException(
        file + " is damaged; remove it, and run 'outpace calibrate' to measure again.");
  }
}
