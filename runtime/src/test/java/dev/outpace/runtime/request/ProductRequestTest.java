package dev.outpace.runtime.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Description;
import dev.outpace.v1.Packed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Requests against a seeded cluster that reorders, refuses, and replaces its model. */
class ProductRequestTest {
  private static final Arithmetic MOD_P = Field.INT.arithmetic();
  private static final long MILLI = 1_000_000;
  private static final long TIMEOUT_NANOS = 30_000 * MILLI;
  private static final int COLS = 5;

  private enum Path {
    PART_OF_A_VECTOR,
    SEVERAL_IN_FLIGHT,
    REPLACED_AFTER_AN_ANSWER,
    REFUSED_AT_ONCE,
    WITHDRAWN
  }

  private final Set<Path> taken = EnumSet.noneOf(Path.class);

  @Test
  void everyAnswerIsThePlainProductWithOneVersion() {
    for (int seed = 0; seed < 500; seed++) {
      World world = new World(seed, seed % 9);
      world.replacedShare = 0.1;
      world.fullShare = 0.1;
      world.run();

      if (world.ends.equals(List.of(world.full))) {
        assertThat(world.rowsOfLastQuery).as("seed %d", seed).isEqualTo(world.lanes);
      } else {
        assertThat(world.ends).as("seed %d", seed).singleElement().isInstanceOf(Long.class);
        double[][] w = world.versions.get(((Long) world.ends.get(0)).intValue());
        assertThat(Arrays.deepEquals(world.y, times(w, world.x))).as("seed %d", seed).isTrue();
      }
    }
    assertThat(taken).containsExactlyInAnyOrder(Path.values());
  }

  @Test
  void aFullClusterIsAskedAgainForOneTimeout() {
    World world = new World(1, 20);
    world.fullShare = 1;
    world.run();

    assertThat(world.ends).containsExactly(world.full);
    assertThat(world.now).isBetween(TIMEOUT_NANOS, TIMEOUT_NANOS + 1000 * MILLI);
    assertThat(world.queries).isBetween(100, 700);
  }

  @Test
  void oneBadVectorFailsTheRequestBeforeAnyQuery() {
    World world = new World(2, 6);
    world.x[4][1] = 0.5;
    world.run();

    assertThat(world.ends).singleElement().isInstanceOf(BadInputException.class);
    assertThat((Throwable) world.ends.get(0)).hasMessageContaining("vector 4");
    assertThat(world.queries).isZero();
  }

  @Test
  void aCancelledRequestSaysNothingAndWithdrawsItsQueries() {
    for (int seed = 0; seed < 100; seed++) {
      World world = new World(seed, 200);
      world.replacedShare = 0.1;
      world.after(
          seed * MILLI / 5,
          () -> {
            world.request.cancel();
            world.cancelled = true;
            world.after(1, () -> assertThat(world.inFlight).isEmpty());
          });
      world.run();

      assertThat(world.ends).as("seed %d", seed).isEmpty();
    }
    assertThat(taken).contains(Path.WITHDRAWN);
  }

  private static double[][] times(double[][] w, double[][] vectors) {
    double[][] y = new double[vectors.length][w.length];
    for (int vector = 0; vector < vectors.length; vector++) {
      for (int row = 0; row < w.length; row++) {
        for (int col = 0; col < COLS; col++) {
          y[vector][row] += w[row][col] * vectors[vector][col];
        }
      }
    }
    return y;
  }

  /** The clock, the cluster and the user of one request. */
  private final class World implements Loop, ModelLink, Caller {
    private record Due(long nanos, long order, Runnable task) {}

    final RuntimeException full = new RuntimeException("Full.");
    final List<double[][]> versions = new ArrayList<>();
    final List<Object> ends = new ArrayList<>();
    final Set<Object> inFlight = new HashSet<>();
    final double[][] x;
    final ProductRequest request;
    double replacedShare;
    double fullShare;
    boolean cancelled;
    double[][] y;
    long now;
    int lanes;
    int queries;
    int rowsOfLastQuery;

    private final SplittableRandom random;
    private final PriorityQueue<Due> due =
        new PriorityQueue<>(Comparator.comparingLong(Due::nanos).thenComparingLong(Due::order));
    private long scheduled;
    private Matrix stored;
    private Version current;
    private Version found;
    private int done;
    private boolean deciding;

    World(int seed, int vectors) {
      random = new SplittableRandom(seed);
      // The larger a vector's numbers, the more lanes it has.
      x =
          IntStream.range(0, vectors)
              .mapToObj(i -> row(1L << random.nextInt(1, 36)))
              .toArray(double[][]::new);
      replace();
      request = new ProductRequest(this, this, this, TIMEOUT_NANOS);
    }

    void run() {
      request.start();
      while (!due.isEmpty()) {
        Due next = due.remove();
        now = next.nanos();
        next.task().run();
      }
    }

    private double[] row(long bound) {
      return random.longs(COLS, -bound, bound).asDoubleStream().toArray();
    }

    private void replace() {
      double[][] w = new double[random.nextInt(1, 5)][];
      Arrays.setAll(w, row -> row(1 << 14));
      RowQuantizer quantizer = new RowQuantizer(Field.INT, w.length, COLS);
      stored = MOD_P.zeros(w.length, COLS);
      for (int row = 0; row < w.length; row++) {
        quantizer.put(row, w[row], stored, row);
      }
      int widest = random.nextInt(1, 6);
      Description.Builder fits =
          Description.newBuilder()
              .setMaxVectors(widest)
              .setBatchVectors(random.nextInt(widest) + 1)
              .setVectorsInFlight(widest * random.nextInt(1, 4));
      fits.getManifestBuilder().getSpecBuilder().setVersion(versions.size());
      versions.add(w);
      current = new Version(quantizer.finish(), fits.build());
    }

    @Override
    public long nanos() {
      return now;
    }

    @Override
    public Timer after(long delayNanos, Runnable task) {
      Due next = new Due(now + delayNanos, scheduled++, task);
      due.add(next);
      return () -> due.remove(next);
    }

    @Override
    public <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
      soonOrNow(() -> then.accept(calculation.get()));
    }

    private void soonOrNow(Runnable task) {
      if (random.nextBoolean()) {
        task.run();
      } else {
        after(random.nextLong(20 * MILLI), task);
      }
    }

    @Override
    public void find(long spentNanos, Consumer<Version> then, Consumer<Throwable> failed) {
      assertThat(deciding).isFalse();
      found = current;
      soonOrNow(() -> then.accept(found));
    }

    @Override
    public Runnable query(Packed packed, long spentNanos, Listener listener) {
      assertThat(deciding || cancelled).isFalse();
      assertThat(packed.getRows()).isBetween(1, found.description().getMaxVectors());
      queries++;
      rowsOfLastQuery = packed.getRows();
      note(Path.PART_OF_A_VECTOR, x.length == 1 && packed.getRows() < lanes);
      note(Path.SEVERAL_IN_FLIGHT, !inFlight.isEmpty());
      Object ticket = new Object();
      Version asked = found;
      inFlight.add(ticket);
      Runnable end =
          () -> {
            if (inFlight.remove(ticket)) {
              deciding = true;
              serve(asked, packed, listener);
              deciding = false;
            }
          };
      if (random.nextDouble() < fullShare / 2) {
        taken.add(Path.REFUSED_AT_ONCE);
        inFlight.remove(ticket);
        listener.full(full);
      } else {
        after(random.nextLong(MILLI, 10 * MILLI), end);
      }
      return () -> {
        assertThat(deciding).isFalse();
        note(Path.WITHDRAWN, inFlight.remove(ticket));
      };
    }

    private void serve(Version asked, Packed packed, Listener listener) {
      if (random.nextDouble() < replacedShare) {
        note(Path.REPLACED_AFTER_AN_ANSWER, done > 0);
        replace();
      }
      if (asked.id() != current.id()) {
        listener.outdated();
      } else if (random.nextDouble() < fullShare) {
        listener.full(full);
      } else {
        Matrix products = Matrices.unpack(packed, MOD_P).timesTransposed(stored);
        listener.answered(() -> products);
      }
    }

    private void note(Path path, boolean isTaken) {
      if (isTaken) {
        taken.add(path);
      }
    }

    @Override
    public int vectors() {
      return x.length;
    }

    @Override
    public String name(int vector) {
      return "vector " + vector;
    }

    @Override
    public void reserve(Scaling scaling, int count) {
      lanes = count;
    }

    @Override
    public Lanes split(Scaling scaling, int vector) {
      return scaling.split(x[vector], name(vector));
    }

    @Override
    public ObjIntConsumer<double[]> newAnswers(Scaling scaling) {
      double[][] fresh = new double[x.length][];
      y = fresh;
      return (answer, vector) -> fresh[vector] = answer.clone();
    }

    @Override
    public void progressed(int vectors) {
      done = vectors;
    }

    @Override
    public void answered(long version, Optional<String> notice) {
      ends.add(version);
    }

    @Override
    public void failed(Throwable cause) {
      ends.add(cause);
    }
  }
}
