package dev.outpace.coding.matrix;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an edge node multiplies with: a set of inner loops, and the shard layouts that suit them.
 */
public final class Kernel {
  private static final Kernel PLAIN = new Kernel(new PlainLoops(), null);

  /** Plain loops multiply so many residues in some microseconds. */
  private static final int FEW_RESIDUES = 1 << 15;

  private final Loops loops;
  private final @Nullable Rehearsal rehearsal;

  private Kernel(Loops loops, @Nullable Rehearsal rehearsal) {
    this.loops = loops;
    this.rehearsal = rehearsal;
  }

  /** The {@link #best} one, unless the shard is too small to repay compiling it. */
  public static Kernel forShard(Arithmetic arithmetic, int rows, int cols) {
    return arithmetic == Arithmetic.PRIME && (long) rows * cols < FEW_RESIDUES ? PLAIN : best();
  }

  /** The SIMD kernel at the machine's preferred width, or else the plain one. */
  public static Kernel best() {
    return Choice.MADE.kernel();
  }

  /** The reference kernel, which runs on any JVM. */
  public static Kernel plain() {
    return PLAIN;
  }

  /** Why {@link #best} is the plain kernel; empty if it is not. */
  public static Optional<String> fallbackReason() {
    return Choice.MADE.reason();
  }

  /** Such as "vector-512" or "plain". */
  public String name() {
    return loops.name();
  }

  /** An empty shard, to be filled by {@link Shard#put}. */
  public Shard newShard(Arithmetic arithmetic, int rows, int cols) {
    boolean binary = arithmetic == Arithmetic.BINARY;
    // Padding so few rows to a whole panel would more than double their memory.
    if (rows < (binary ? BitShard.PANEL_ROWS : Loops.PRIME_ROWS) / 2) {
      return new RowShard(arithmetic.zeros(rows, cols));
    }
    return binary ? new BitShard(loops, rows, cols) : new PrimeShard(loops, rehearsal, rows, cols);
  }

  /** Made on first use, so that a process that never multiplies never loads the Vector API. */
  private record Choice(Kernel kernel, Optional<String> reason) {
    static final Choice MADE = make();

    private static Choice make() {
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        return fallback("the JVM was started without --add-modules jdk.incubator.vector");
      }
      String mode = System.getProperty("java.vm.info", "");
      if (mode.contains("emulated-client") || mode.contains("interpreted")) {
        return fallback("the Vector API needs the optimising compiler, which this JVM has off");
      }
      try {
        Class<?> type = Class.forName("dev.outpace.coding.matrix.simd.VectorLoops");
        Loops loops = type.asSubclass(Loops.class).getConstructor().newInstance();
        return new Choice(new Kernel(loops, new Rehearsal(loops)), Optional.empty());
      } catch (ReflectiveOperationException | LinkageError e) {
        return fallback(
            e.getCause() instanceof UnsupportedOperationException unsupported
                ? String.valueOf(unsupported.getMessage())
                : "the SIMD kernel did not load (" + e + ")");
      }
    }

    private static Choice fallback(String reason) {
      return new Choice(PLAIN, Optional.of(reason));
    }
  }
}
