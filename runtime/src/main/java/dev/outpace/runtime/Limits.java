package dev.outpace.runtime;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.numbers.Tolerance;
import java.time.Duration;

/** The bounds on what a cluster accepts. Each is checked before memory is set aside. */
public final class Limits {
  public static final int EDGES = 256;
  public static final int COORDINATORS = 9;
  public static final int MODELS = 256;
  public static final int DIMENSION = 1 << 24;
  public static final long MODEL_BYTES = 1L << 40;
  public static final int BATCH_VECTORS = 1024;

  /** A batch's vectors, or all its products; wider batches are split. */
  public static final int BATCH_BYTES = 224 << 20;

  public static final int MESSAGE_BYTES = 256 << 20;
  public static final int BATCHES_IN_FLIGHT = 256;
  public static final int QUERIES_IN_FLIGHT = 4096;
  public static final int QUERIES_PER_CONNECTION = 1024;

  /** Open streams and unary calls that carry the user token. */
  public static final int USER_CALLS = 4096;

  /** Open calls of the health service, which needs no token. One more ends the oldest. */
  public static final int HEALTH_CALLS = 1024;

  /** All of a query but its vectors. An emulation of {@link #EDGES} nodes takes about 10 KiB. */
  public static final int TERMS_BYTES = 16 << 10;

  /** A request's timeout, and so any delay that is worth emulating: one day. */
  public static final long LONGEST_NANOS = Duration.ofDays(1).toNanos();

  /** Shards and models travel, and are stored, in strips of about this size. */
  private static final int STRIP_BYTES = 1 << 20;

  private Limits() {}

  /** How many rows of this width make a strip. */
  public static int stripRows(Arithmetic arithmetic, int cols) {
    return (int) Math.max(1, STRIP_BYTES / Math.max(8, arithmetic.byteSize(1, cols)));
  }

  public static void checkModelName(String name) {
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
      throw new BadInputException(
          "'%s' cannot name a model; use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit."
              .formatted(name));
    }
  }

  /** Checks W as it is given, and as it is stored: a fine tolerance stores each row in parts. */
  public static void checkModelSize(Quantization quantization, int rows, int cols) {
    checkModelSize(quantization.arithmetic(), rows, cols);
    try {
      checkModelSize(quantization.arithmetic(), quantization.storedRows(rows), cols);
    } catch (BadInputException e) {
      throw new BadInputException(
          "At --tolerance %s each row of W is stored as %d, which takes this %d x %d W past the size limit; split it into several models, or give a coarser tolerance."
              .formatted(
                  Tolerance.format(quantization.tolerance()), quantization.planes(), rows, cols),
          e);
    }
  }

  public static void checkModelSize(Arithmetic arithmetic, int rows, int cols) {
    if (rows < 1 || cols < 1) {
      throw new BadInputException(
          "W is %d x %d; give it at least one row and one column.".formatted(rows, cols));
    }
    if (rows > DIMENSION || cols > DIMENSION || arithmetic.byteSize(rows, cols) > MODEL_BYTES) {
      throw new BadInputException(
          "A %d x %d model is past the limit of %d rows or columns and %d GiB; split it into several models."
              .formatted(rows, cols, DIMENSION, MODEL_BYTES >> 30));
    }
  }
}
