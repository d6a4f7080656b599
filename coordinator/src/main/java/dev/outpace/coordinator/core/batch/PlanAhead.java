package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.batch.Sufficiency.Selection;
import dev.outpace.runtime.wire.Decoder;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hides the decoding of a rateless code behind the computation. Most of it is the plan, which needs
 * only the numbers of the symbols. So the coordinator guesses, from the chunks so far, the first
 * symbols that will make decoding cheap, and plans for them while the nodes work. The attempt can
 * start once they have come, and its answer waits for the stop. A wrong guess costs only the plan.
 */
final class PlanAhead {
  /** A plan that is being made, or has been. Any thread may ask for it, and then waits for it. */
  static final class Plan {
    private final Decoder decoder;
    private final int[] done;
    private final List<Run> runs;
    private @Nullable DecodingPlan plan;
    private volatile boolean made;

    private Plan(Decoder decoder, int[] done, List<Run> runs) {
      this.decoder = decoder;
      this.done = done;
      this.runs = runs;
    }

    /** Empty if the symbols do not decode. */
    synchronized Optional<DecodingPlan> get() {
      if (!made) {
        plan = decoder.plan(runs).orElse(null);
        made = true;
      }
      return Optional.ofNullable(plan);
    }

    boolean made() {
      return made;
    }

    private boolean within(int[] arrived) {
      for (int node = 0; node < done.length; node++) {
        if (arrived[node] < done[node]) {
          return false;
        }
      }
      return true;
    }
  }

  private final BatchContext batch;
  private final ReceivedProducts received;
  private final CodeSpec code;
  private final StoppingSet set;
  private final IntUnaryOperator limitRows;

  private boolean wanted;
  private @Nullable Plan latest;

  /** How many nodes had begun to send when the last guess was made. */
  private int begun;

  PlanAhead(BatchContext batch, IntUnaryOperator limitRows) {
    this.batch = batch;
    this.limitRows = limitRows;
    received = batch.received();
    code = batch.model().design().code();
    set = batch.model().stoppingSet();
    wanted =
        code.cheapFrom() > code.sourceSymbols()
            && !batch.terms().getDecodeAtUser()
            && new DecoderChoice(batch, code.cheapFrom(), code.sourceSymbols()).staysHere();
  }

  /** The planned symbols once they are all here, and only once. */
  @Nullable Selection select(int[] done) {
    Plan plan = latest;
    if (!wanted || plan == null || !plan.within(done)) {
      return null;
    }
    wanted = false;
    batch.took(BatchPath.ATTEMPT_AS_PLANNED);
    return new Selection(plan.runs, set.erasedSource(plan.done), false, false, plan);
  }

  /** Guesses again if another node has begun to send, unless the last guess should still hold. */
  void review() {
    if (!wanted || (latest != null && !latest.made) || begun == received.senders()) {
      return;
    }
    begun = received.senders();
    int[] cheap = forecast(received.done(), guess -> set.distinct(guess) >= code.cheapFrom());
    int[] atTheStop = cheap == null ? null : forecast(cheap, set::contains);
    if (cheap != null && (latest == null || atTheStop == null || !latest.within(atTheStop))) {
      batch.took(latest == null ? BatchPath.PLANNED_AHEAD : BatchPath.PLANNED_AGAIN);
      make(new Plan(batch.model().decoder(), cheap, set.all(cheap)));
    }
  }

  /**
   * What will have arrived when the goal is reached, if the nodes that are sending go on in turn,
   * in chunks like their last. Null if their limits are too low.
   */
  private int @Nullable [] forecast(int[] from, Predicate<int[]> goal) {
    List<Integer> inTurn =
        IntStream.range(0, from.length)
            .filter(node -> from[node] > 0 && batch.serves(batch.node(node)))
            .boxed()
            .sorted(Comparator.comparingLong(received::lastNanos))
            .toList();
    long low = 0;
    long high = (long) code.symbols() * inTurn.size();
    if (!goal.test(after(high, from, inTurn))) {
      return null;
    }
    while (low < high) {
      long middle = (low + high) / 2;
      if (goal.test(after(middle, from, inTurn))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return after(low, from, inTurn);
  }

  /** What will have arrived after so many turns, each of one node. */
  private int[] after(long turns, int[] from, List<Integer> inTurn) {
    int[] guess = from.clone();
    for (int i = 0; i < inTurn.size(); i++) {
      int node = inTurn.get(i);
      long own = (turns + inTurn.size() - 1 - i) / inTurn.size();
      int room = Math.max(0, limitRows.applyAsInt(node) / code.symbolRows() - from[node]);
      guess[node] += (int) Math.min(room, own * (received.chunkRows(node) / code.symbolRows()));
    }
    return guess;
  }

  private void make(Plan plan) {
    Decoder decoder = batch.model().decoder();
    DecodingMemory memory = batch.services().decodingMemory();
    long bytes = decoder.workingBytes(plan.runs, 1);
    if (memory.tryReserve(bytes)) {
      latest = plan;
      batch
          .tasks()
          .run(decoder.planNanos(plan.runs), plan::get, () -> memory.release(bytes), unused -> {});
    }
  }
}
