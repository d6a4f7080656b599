package dev.outpace.edge;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import dev.outpace.v1.Work;
import java.util.concurrent.TimeUnit;

/**
 * One batch on one node: waits out the delay, then multiplies down the queue chunk by chunk. Under
 * a pace, each chunk is really computed and then held until its last product is due.
 */
final class Job {
  /** A node that is ahead of its pace yields this long after a chunk, to whoever receives it. */
  private static final long BREATH_NANOS = 600_000;

  private static final long CONGESTED_WAIT_NANOS = 5_000_000;

  private final Loop loop;
  private final Peer<FromEdge> coordinator;
  private final Multiplier multiplier;
  private final RecentSpeed warmth;
  private final EdgeMeters meters;
  private final long batch;
  private final int stepRows;
  private final double productNanos;

  /** When row 0 started, or would have had the node never been idle. */
  private long originNanos;

  private long stragglesUntil;
  private long lastChunkNanos;
  private int sentRows;
  private int limitRows;
  private Loop.Timer timer = Loop.Timer.NONE;

  /** Counts changes of orders, so that a chunk from before one is thrown away. */
  private int orders;

  Job(
      Loop loop,
      Peer<FromEdge> coordinator,
      Multiplier multiplier,
      RecentSpeed warmth,
      Work work,
      EdgeMeters meters) {
    this.loop = loop;
    this.coordinator = coordinator;
    this.meters = meters;
    this.multiplier = multiplier;
    this.warmth = warmth;
    this.batch = work.getBatch();
    this.stepRows = work.getStepRows();
    this.productNanos = work.getProductNanos();
    this.stragglesUntil = loop.nanos() + work.getDelayNanos();
    this.limitRows = work.getFromRow();
    this.originNanos = stragglesUntil - spanNanos(limitRows);
  }

  /** Sends the rows from {@code from} up to {@code limit}, whatever was sent before. */
  void cover(int from, int limit) {
    cancel();
    long now = loop.nanos();
    if (limit > limitRows) {
      // Time spent idle at the old limit is not credited to the new rows.
      originNanos = Math.max(originNanos, now - spanNanos(limitRows));
      limitRows = limit;
    }
    sentRows = from;
    timer = loop.after(stragglesUntil - now, this::computeChunk);
  }

  void cancel() {
    orders++;
    timer.cancel();
  }

  JobState state() {
    return JobState.newBuilder()
        .setBatch(batch)
        .setSentRows(sentRows)
        .setLimitRows(limitRows)
        .build();
  }

  private void computeChunk() {
    if (sentRows >= limitRows) {
      return;
    }
    if (coordinator.congested()) {
      timer = loop.after(CONGESTED_WAIT_NANOS, this::computeChunk);
      return;
    }
    long start = loop.nanos();
    int from = sentRows;
    int to = chunkEnd(start);
    int ordersAtStart = orders;
    loop.compute(
        warmth.estimate(multiplier.estimatedNanos(to - from)),
        () -> multiplier.rows(from, to),
        products -> {
          long now = loop.nanos();
          lastChunkNanos = now - start;
          warmth.observed(lastChunkNanos);
          meters.computed.increment(to - from);
          meters.multiplying.record(now - start, TimeUnit.NANOSECONDS);
          if (orders != ordersAtStart) {
            return;
          }
          long wait = originNanos + spanNanos(to) - now;
          if (wait > 0) {
            timer = loop.after(wait, () -> release(products));
          } else {
            release(products);
          }
        });
  }

  private int chunkEnd(long now) {
    long end = (long) sentRows + multiplier.rowsInOneGo();
    if (productNanos > 0) {
      // A node that has fallen behind catches up in one message.
      double due =
          Math.max(
              (now - originNanos) / productNanos, sentRows + CostBasis.CHUNK_NANOS / productNanos);
      end = (long) Math.min((double) end, due);
    }
    long steps = (Math.max(end, sentRows + 1) + stepRows - 1) / stepRows;
    return (int) Math.min(limitRows, steps * stepRows);
  }

  private void release(Packed products) {
    Products.Builder chunk =
        Products.newBuilder().setBatch(batch).setFromRow(sentRows).setProducts(products);
    sentRows += products.getCols();
    if (productNanos > 0) {
      chunk.setLagNanos(loop.nanos() - originNanos - spanNanos(sentRows));
    }
    coordinator.send(FromEdge.newBuilder().setProducts(chunk).build());
    long now = loop.nanos();
    long spare = originNanos + spanNanos(chunkEnd(now)) - now - 2 * lastChunkNanos;
    timer = loop.after(Math.min(BREATH_NANOS, spare), this::computeChunk);
  }

  private long spanNanos(int rows) {
    return (long) Math.ceil(rows * productNanos);
  }
}
