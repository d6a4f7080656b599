package dev.outpace.lab.calibration;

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

/** DIR/calibration.json: the decoders' measured costs, in a section for each arithmetic. */
public final class CalibrationFile {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private CalibrationFile() {}

  static Path in(Path dir) {
    return dir.resolve("calibration.json");
  }

  /**
   * The saved costs; empty if this arithmetic has not been calibrated.
   *
   * @throws BadInputException if the file is damaged, or from a later release
   */
  public static Optional<Costs> read(Path dir, Arithmetic arithmetic) throws IOException {
    Path file = in(dir);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    JsonNode section = parse(file).orElseThrow(() -> damaged(file)).get(key(arithmetic));
    if (section == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new Costs(
              decoder(section.path("lt")),
              decoder(section.path("reed_solomon")),
              decoder(section.path("blocks")),
              Costs.defaults(arithmetic).messageNanos()));
    } catch (BadInputException e) {
      throw (BadInputException) damaged(file).initCause(e);
    }
  }

  /** The saved costs, or the built-in ones if this arithmetic has not been calibrated. */
  public static Costs readOrDefaults(Path dir, Arithmetic arithmetic) throws IOException {
    return read(dir, arithmetic).orElse(Costs.defaults(arithmetic));
  }

  /** Fails now if {@link #write} would, so that nobody waits for a measurement in vain. */
  static void checkWritable(Path dir) throws IOException {
    if (!Files.isWritable(Files.isDirectory(dir) ? dir : Files.createDirectories(dir))) {
      throw new AccessDeniedException(dir.toString());
    }
    documentToUpdate(in(dir));
  }

  /** Replaces one arithmetic's costs and keeps the other's. A damaged file is replaced whole. */
  static void write(Path dir, Arithmetic arithmetic, Costs costs) throws IOException {
    ObjectNode document = documentToUpdate(in(dir));
    ObjectNode section = document.putObject(key(arithmetic));
    put(section.putObject("lt"), costs.lt());
    put(section.putObject("reed_solomon"), costs.reedSolomon());
    put(section.putObject("blocks"), costs.blocks());
    try (PendingFile file = new PendingFile(in(dir))) {
      file.out().write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(document));
      file.out().write('\n');
      file.commit();
    }
  }

  private static ObjectNode documentToUpdate(Path file) throws IOException {
    Optional<ObjectNode> saved = Files.exists(file) ? parse(file) : Optional.empty();
    return saved.orElseGet(() -> JSON.createObjectNode().put("format", FORMAT));
  }

  /** Empty if the file is damaged. */
  private static Optional<ObjectNode> parse(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + " is not a file; move it, or choose another --dir.");
    }
    JsonNode document;
    try {
      document = JSON.readTree(Files.readAllBytes(file));
    } catch (JacksonException | CharConversionException e) {
      return Optional.empty();
    }
    int format = document.path("format").asInt();
    if (format > FORMAT) {
      throw new BadInputException(
          "%s has format version %s, which this release cannot read; use a later release, or remove the file."
              .formatted(file, format));
    }
    return format == FORMAT ? Optional.of((ObjectNode) document) : Optional.empty();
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

  private static double nanos(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }

  private static BadInputException damaged(Path file) {
    return new BadInputException(
        file + " is damaged; remove it, and run 'outpace calibrate' to measure again.");
  }
}
