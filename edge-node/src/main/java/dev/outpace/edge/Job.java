package dev.outpace.edge;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Products;
import dev.outpace.v1.Work;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * One batch on one node: waits out the delay, then multiplies down the queue chunk by chunk. The
 * next chunk is started when the last has left, so a slow link makes nothing pile up.
 *
 * <p>Under a pace the job first waits for its {@linkplain PaceQueue turn}. Each chunk is really
 * computed, and then held until its last product is due. By equation (2), that is at λ + r δ from
 * the start of the turn for product r, where λ is the delay and δ the time of one product.
 */
final class Job implements PaceQueue.Customer {
  /** A node that is ahead of its pace yields this long after a chunk, to whoever receives it. */
  private static final long BREATH_NANOS = 600_000;

  private enum Phase {
    /** All rows up to the limit have been computed once. Lost ones may be being sent again. */
    DONE,
    WAITING,
    SERVED,
    CANCELLED
  }

  private final Session session;
  private final Loop loop;
  private final Multiplier multiplier;
  private final RecentSpeed speed;
  private final long batch;
  private final long version;
  private final int stepRows;
  private final double productNanos;
  private Phase phase = Phase.DONE;
  private long reservedBytes;

  /** The delay that is still to be served. Only the first turn has one. */
  private long delayNanos;

  private long joinedNanos;
  private long queueNanos;
  private long stragglesUntil;

  /** When row 0 started, or would have had the node never been idle. */
  private long originNanos;

  private long lastChunkNanos;

  /** The row at which the latest turn starts. */
  private int turnRow;

  private int nextRow;
  private int sentRows;
  private int limitRows;
  private Loop.Timer timer = Loop.Timer.NONE;
  private int chunksOnThreads;

  /** Counts interruptions, so that a chunk from before one is skipped or thrown away. */
  private final AtomicInteger interruptions = new AtomicInteger();

  /** The job gives {@code reservedBytes} back when it ends. It starts with {@link #cover}. */
  Job(Session session, Multiplier multiplier, RecentSpeed speed, Work work, long reservedBytes) {
    this.session = session;
    this.loop = session.loop();
    this.multiplier = multiplier;
    this.speed = speed;
    this.reservedBytes = reservedBytes;
    this.batch = work.getBatch();
    this.version = work.getVersion();
    this.stepRows = work.getStepRows();
    this.productNanos = work.getProductNanos();
    this.delayNanos = work.getDelayNanos();
    this.nextRow = work.getFromRow();
    this.sentRows = nextRow;
    this.limitRows = nextRow;
  }

  /**
   * Raises the limit, or else sends again from row {@code from}. An order that raises the limit
   * says nothing of losses, since the rows that it lacks may be on their way.
   */
  void cover(int from, int limit, long arrivedNanos) {
    if (limit <= limitRows) {
      rewind(from);
      return;
    }
    int oldLimit = limitRows;
    limitRows = limit;
    if (phase == Phase.DONE) {
      interrupt();
      phase = Phase.WAITING;
      turnRow = oldLimit;
      joinedNanos = arrivedNanos;
      if (productNanos > 0) {
        session.paceQueue().join(this, joinedNanos);
      } else {
        takeUp(joinedNanos);
      }
    }
  }

  @Override
  public void takeUp(long startNanos) {
    phase = Phase.SERVED;
    queueNanos += startNanos - joinedNanos;
    stragglesUntil = startNanos + delayNanos;
    originNanos = stragglesUntil - spanNanos(turnRow);
    delayNanos = 0;
    resume();
  }

  void cancel() {

    interrupt();
    withdrawProducts();
    endTurn(Phase.CANCELLED);
    releaseMemory();
  }

  JobState state() {
    return JobState.newBuilder()
        .setBatch(batch)
        .setSentRows(sentRows)
        .setLimitRows(limitRows)
        .build();
  }

  private void rewind(int from) {
    interrupt();
    withdrawProducts();
    // Never forward: a turn ends by computing its last row.
    nextRow = Math.min(from, nextRow);
    sentRows = nextRow;

    if (phase != Phase.WAITING) {
      resume();
    }
  }

  private void resume() {
    timer = loop.after(stragglesUntil - loop.nanos(), this::computeChunk);
  }

  private void interrupt() {
    interruptions.incrementAndGet();
    timer.cancel();
  }

  private void withdrawProducts() {
    session
        .conduit()
        .withdraw(each -> each.hasProducts() && each.getProducts().getBatch() == batch);
  }

  private void endTurn(Phase next) {
    boolean queued = productNanos > 0 && phase != Phase.DONE;
    phase = next;
    if (queued) {
      session.paceQueue().leave(this, Math.min(loop.nanos(), dueNanos(limitRows)));
    }
  }

  /** A chunk that waits for a thread, or runs on one, still holds the vectors. */
  private void releaseMemory() {
    if (phase == Phase.CANCELLED && chunksOnThreads == 0) {
      session.memory().release(reservedBytes);
      reservedBytes = 0;
    }
  }

  private void computeChunk() {
    if (nextRow >= limitRows) {
      return;
    }
    long start = loop.nanos();
    int from = nextRow;
    int to = chunkEnd(start);
    int before = interruptions.get();
    long estimate = speed.estimate(multiplier.estimatedNanos(to - from));
    // A quick chunk does not prove the next one quick: it may need an inner loop that is not yet
    // compiled. So one that drags on in the loop's thread is given up, and done again on another.
    BooleanSupplier goOn =
        estimate <= Loop.INLINE_NANOS
            ? () -> RecentSpeed.quick(loop.nanos() - start)
            : () -> interruptions.get() == before;
    chunksOnThreads++;
    loop.compute(
        estimate,
        () ->
            interruptions.get() == before
                ? multiplier.rows(from, to, goOn)
                : Multiplier.Outcome.NOT_BEGUN,
        outcome -> {
          chunksOnThreads--;
          record(outcome.rows(), loop.nanos() - start);
          Packed products = outcome.products();
          long wait = dueNanos(to) - loop.nanos();
          if (interruptions.get() != before) {
            releaseMemory();
          } else if (products == null) {
            computeChunk();
          } else if (wait > 0) {
            timer = loop.after(wait, () -> release(products));
          } else {
            release(products);
          }
        });
  }

  private void record(int rows, long nanos) {
    if (rows > 0) {
      lastChunkNanos = nanos;
      speed.observed(nanos);
      session.meters().computed(version, rows);
      session.meters().multiplying.record(nanos, TimeUnit.NANOSECONDS);
    }
  }

  private int chunkEnd(long now) {
    // Products count only once their whole chunk has arrived, so a slow link gets small chunks.
    long bytes = Math.min(NodeMemory.CHUNK_BYTES, session.conduit().windowBytes());
    long end = (long) nextRow + multiplier.rowsInOneGo(bytes);
    if (productNanos > 0) {
      // A node that has fallen behind catches up in one message.
      double due =
          Math.max(
              (now - originNanos) / productNanos, nextRow + CostBasis.CHUNK_NANOS / productNanos);
      end = (long) Math.min((double) end, due);
    }
    long steps = (Math.max(end, nextRow + 1) + stepRows - 1) / stepRows;
    return (int) Math.min(limitRows, steps * stepRows);
  }

  private void release(Packed products) {
    Products.Builder chunk =
        Products.newBuilder().setBatch(batch).setFromRow(nextRow).setProducts(products);
    nextRow += products.getCols();

    int end = nextRow;
    if (productNanos > 0) {
      chunk.setLagNanos(loop.nanos() - dueNanos(end)).setQueueNanos(queueNanos);
    }
    int before = interruptions.get();
    session
        .conduit()
        .send(
            FromEdge.newBuilder().setProducts(chunk).build(),
            () -> {
              sentRows = end;
              if (interruptions.get() == before && end < limitRows) {
                breathe();
              }
            });
    if (end == limitRows) {
      endTurn(Phase.DONE);
    }
  }

  private void breathe() {
    long now = loop.nanos();
    long spare = dueNanos(chunkEnd(now)) - now - 2 * lastChunkNanos;
    timer = loop.after(Math.min(BREATH_NANOS, spare), this::computeChunk);
  }

  private long dueNanos(int rows) {
    return originNanos + spanNanos(rows);
  }

  private long spanNanos(int rows) {
    return (long) Math.ceil(rows * productNanos);
  }
}
