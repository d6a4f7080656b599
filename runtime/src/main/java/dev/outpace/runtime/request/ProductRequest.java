package dev.outpace.runtime.request;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Description;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * W x for each of a caller's vectors. It splits them into lanes, cuts those into queries that fit,
 * keeps a few in flight, and recombines the products. If the model is replaced on the way, it
 * starts again, so that the answers never mix two versions. For the loop's thread, which it leaves
 * only for arithmetic that would hold it up.
 */
public final class ProductRequest {
  // For each number.
  private static final long SPLITTING_NANOS = 20;
  private static final long COMBINING_NANOS = 5;

  private static final int MOST_IN_FLIGHT = 4;

  /** What may fly before the speed is known: 8 s of the slowest link that we cater for. */
  private static final long FIRST_BYTES = 1 << 20;

  private static final long FULL_PAUSE_NANOS = 200_000_000;

  private final Loop loop;
  private final ModelLink link;
  private final Caller caller;
  private final long timeoutNanos;

  private @Nullable Attempt attempt;
  private long progressedNanos;
  private boolean ended;

  /** The link enforces the timeout. Here it sets the pace, and the patience with a full cluster. */
  public ProductRequest(Loop loop, ModelLink link, Caller caller, long timeoutNanos) {
    this.loop = loop;
    this.link = link;
    this.caller = caller;
    this.timeoutNanos = timeoutNanos;
    progressedNanos = loop.nanos();
  }

  /** Ends in the caller's {@code answered} or {@code failed}, once, unless it is cancelled. */
  public void start() {
    if (!ended) {
      link.find(spentNanos(), this::split, this::fail);
    }
  }

  /** Ends the request without a word. */
  public void cancel() {
    ended = true;
    abandonAttempt();
  }

  private void split(ModelLink.Version version) {
    Scaling scaling = version.scaling();
    if (reserve(scaling, caller.vectors())) {
      calculate(
          SPLITTING_NANOS * caller.vectors() * scaling.cols(),
          () -> new LaneTable(scaling, caller),
          table -> {
            if (reserve(scaling, table.lanes())) {
              Attempt begun = new Attempt(version, table);
              attempt = begun;
              begun.fill(spentNanos());
              // A request without vectors is done already.
              begun.stored(0);
            }
          });
    }
  }

  /** Returns whether the request goes on. */
  private boolean reserve(Scaling scaling, int lanes) {
    try {
      if (!ended) {
        caller.reserve(scaling, lanes);
      }
    } catch (RuntimeException e) {
      fail(e);
    }
    return !ended;
  }

  /** What a calculation throws ends this request, where on the loop it would end them all. */
  private <T> void calculate(long nanos, Supplier<T> calculation, Consumer<T> then) {
    Supplier<Runnable> guarded =
        () -> {
          try {
            T result = calculation.get();
            return () -> then.accept(result);
          } catch (RuntimeException | OutOfMemoryError e) {
            return () -> fail(e);
          }
        };
    loop.compute(nanos, guarded, Runnable::run);
  }

  private void fail(Throwable cause) {
    if (!ended) {
      cancel();
      caller.failed(cause);
    }
  }

  private void abandonAttempt() {
    if (attempt != null) {
      attempt.inFlight.forEach(query -> loop.after(0, () -> query.withdrawal.run()));
      attempt = null;
    }
  }

  private long spentNanos() {
    return loop.nanos() - progressedNanos;
  }

  private static int clamp(long count, int most) {
    return (int) Math.max(1, Math.min(count, most));
  }

  /**
   * The request's queries to one version. Waiting behind the others uses up a query's timeout, so
   * fewer fly when they are slow. Once it is not the current attempt, it takes no notice of them.
   */
  private final class Attempt {
    private final ModelLink.Version version;
    private final LaneTable table;
    private final Deque<Slice> unsent = new ArrayDeque<>();
    private final List<Slice> inFlight = new ArrayList<>();
    private final boolean oneQuery;
    private final int mostInFlight;
    private int allowedInFlight;
    private int answers;

    Attempt(ModelLink.Version version, LaneTable table) {
      this.version = version;
      this.table = table;
      Description fits = version.description();
      int width =
          clamp(
              Math.max(fits.getBatchVectors(), table.mostLanesOfOneVector()), fits.getMaxVectors());
      for (int from = 0; from < table.lanes(); from += width) {
        unsent.add(new Slice(from, Math.min(table.lanes(), from + width)));
      }
      oneQuery = unsent.size() == 1;
      mostInFlight = clamp(fits.getVectorsInFlight() / width, MOST_IN_FLIGHT);
      Scaling scaling = version.scaling();
      long queryBytes =
          scaling.field().arithmetic().byteSize(width, scaling.cols() + scaling.storedRows());
      allowedInFlight = clamp(FIRST_BYTES / queryBytes, mostInFlight);
    }

    private boolean current() {
      return equals(attempt);
    }

    void fill(long spentNanos) {
      while (current() && inFlight.size() < allowedInFlight && !unsent.isEmpty()) {
        unsent.remove().send(spentNanos);
      }
    }

    private void resume() {
      allowedInFlight = Math.max(1, allowedInFlight);
      fill(0);
    }

    /** Doubling what flies may double the wait, so it is done only where there is room to spare. */
    private void pace(long tookNanos) {
      if (tookNanos < timeoutNanos / 8) {
        allowedInFlight = clamp(2L * allowedInFlight, mostInFlight);
      } else if (tookNanos > timeoutNanos / 3) {
        allowedInFlight = clamp(allowedInFlight / 2, mostInFlight);
      }
    }

    void stored(int more) {
      if (current()) {
        answers += more;
        caller.progressed(answers);
        if (answers == caller.vectors()) {
          cancel();
          caller.answered(version.id(), table.notice());
        }
      }
    }

    /** The lanes of one query. */
    private final class Slice implements ModelLink.Listener {
      private final int from;
      private final int to;
      private Runnable withdrawal = () -> {};
      private long sentNanos;

      Slice(int from, int to) {
        this.from = from;
        this.to = to;
      }

      void send(long spentNanos) {
        inFlight.add(this);
        sentNanos = loop.nanos();
        calculate(
            // A byte is copied in about a nanosecond.
            version.scaling().field().arithmetic().byteSize(to - from, version.scaling().cols()),
            () -> Matrices.pack(table.stack(from, to)),
            lanes -> {
              if (current()) {
                withdrawal = link.query(lanes, spentNanos, this);
              }
            });
      }

      /** Returns whether the query's end still matters. */
      private boolean land() {
        inFlight.remove(this);
        return current();
      }

      @Override
      public void answered(Supplier<Matrix> products) {
        if (land()) {
          progressedNanos = loop.nanos();
          pace(progressedNanos - sentNanos);
          if (!unsent.isEmpty()) {
            loop.after(0, () -> fill(0));
          }
          calculate(
              COMBINING_NANOS * (to - from) * version.scaling().storedRows(),
              () -> table.take(from, products.get()),
              Attempt.this::stored);
        }
      }

      @Override
      public void outdated() {
        if (land()) {
          // Only a request of one query has one timeout for all its attempts.
          progressedNanos = oneQuery ? progressedNanos : loop.nanos();
          abandonAttempt();
          loop.after(0, ProductRequest.this::start);
        }
      }

      /**
       * A request of many queries yields to the cluster's other users, for up to a timeout, and so
       * keeps what it has done. One of a single query has nothing to lose, and fails at once.
       */
      @Override
      public void full(Throwable refusal) {
        if (oneQuery || spentNanos() > timeoutNanos) {
          failed(refusal);
        } else if (land()) {
          allowedInFlight = 0;
          unsent.addFirst(this);
          loop.after(FULL_PAUSE_NANOS, Attempt.this::resume);
        }
      }

      @Override
      public void failed(Throwable cause) {
        if (land()) {
          fail(cause);
        }
      }
    }
  }
}
