package dev.outpace.lab.calibration;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Products;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Messages of products from a node's end of a {@link LoopbackStream} to the coordinator's. They are
 * as far apart as a working node's are, so each wakes two sleeping threads; back to back they would
 * share their wake-ups and cost a fraction.
 */
final class MessageTrial {
  /** About what a node sends at a time at the paper's setting. */
  private static final int ROWS = 1000;

  private static final int VECTORS = 10;
  private static final int ROUNDS = 7;
  private static final int MESSAGES_IN_ROUND = 100;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Arithmetic arithmetic;
  private final Matrix products;
  private final Semaphore arrived = new Semaphore(0);
  private volatile boolean garbled;

  /** Medians over the rounds. {@code cpuNanos} is for one message, at both ends together. */
  record Timing(int bytes, double cpuNanos) {}

  MessageTrial(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    this.products = arithmetic.random(VECTORS, ROWS, new SplittableRandom(1));
  }

  Timing run(WarmTimer timer) throws IOException {
    try (LoopbackStream stream = new LoopbackStream(this::receive)) {
      timer.warmUp(() -> send(stream, 1, 0), () -> cpuNanos(stream));
      double[] rounds = new double[ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        long before = cpuNanos(stream);
        var unused = send(stream, MESSAGES_IN_ROUND, (long) CostBasis.CHUNK_NANOS);
        rounds[round] = (double) (cpuNanos(stream) - before) / MESSAGES_IN_ROUND;
      }
      if (garbled) {
        throw new IllegalStateException(
            "A message changed on its way over loopback; do not run a cluster on this machine and JVM.");
      }
      Arrays.sort(rounds);
      return new Timing(message().getSerializedSize(), rounds[ROUNDS / 2]);
    }
  }

  /** Sends messages this far apart, and waits until all have arrived. */
  private int send(LoopbackStream stream, int count, long gapNanos) {
    stream.sendSeries(this::message, count, gapNanos);
    try {
      if (!arrived.tryAcquire(count, PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new IllegalStateException(
            "Messages over loopback do not arrive; allow connections there, and calibrate again.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The calibration was interrupted.", e);
    }
    return count;
  }

  private FromEdge message() {
    return FromEdge.newBuilder()
        .setProducts(Products.newBuilder().setBatch(1).setProducts(Matrices.pack(products)))
        .build();
  }

  private void receive(FromEdge message) {
    if (!Matrices.unpack(message.getProducts().getProducts(), arithmetic).equals(products)) {
      garbled = true;
    }
    arrived.release();
  }

  private static long cpuNanos(LoopbackStream stream) {
    return stream.sumOverThreads(ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime);
  }
}
