package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.batch.AttemptResult.Failed;
import dev.outpace.coordinator.core.members.Node;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Whether one batch's products are enough for an attempt. They are once they reach the design's
 * stopping set. It is enough that they may decode if the request or the design's rule says so, or
 * if the nodes that serve cannot reach that set. Counts are of distinct symbols.
 */
final class Sufficiency {
  /**
   * The products for one attempt.
   *
   * @param erasedSource how many of the first k symbols are missing
   * @param trusted whether they are so sure to decode that users get them without a test of rank. A
   *     user for whom they then do not asks again with {@code stop_when_decodable}.
   * @param doubtful whether they are so likely to fail that the nodes should work on meanwhile
   * @param ahead the plan for them, if it was begun before they came
   */
  record Selection(
      List<Run> runs,
      int erasedSource,
      boolean trusted,
      boolean doubtful,
      PlanAhead.@Nullable Plan ahead) {}

  private final BatchContext batch;
  private final CodeSpec code;
  private final StoppingSet set;

  /** Whether the rule counts for nothing until the symbols have been seen to decode. */
  private final boolean awaitsRank;

  private @Nullable Failed failure;

  /** At least so many more symbols must arrive before there can be a selection. */
  private int lacking;

  Sufficiency(BatchContext batch) {
    this.batch = batch;
    code = batch.model().design().code();
    set = batch.model().stoppingSet();
    awaitsRank = batch.model().design().stop().awaitsRank() && !code.mds();
  }

  /**
   * Null if it is too soon.
   *
   * @param underWay whether some node is in the middle of sending
   */
  @Nullable Selection select(int[] done, BooleanSupplier underWay) {
    int arrived = set.distinct(done);
    lacking = needed() - arrived;
    if (lacking > 0) {
      return null;
    }
    boolean asked = batch.terms().getStopWhenDecodable();
    boolean met = !awaitsRank && set.contains(done);
    // Decoding from the fewest symbols takes far longer than the next few take to come.
    if (!met && (!waived(done) || (arrived < code.cheapFrom() && underWay.getAsBoolean()))) {
      return null;
    }
    batch.took(met ? BatchPath.ATTEMPT_AT_THE_RULE : BatchPath.ATTEMPT_BEFORE_THE_RULE);
    boolean asDesigned = met && failure == null;
    return new Selection(
        asDesigned ? set.keep(done) : set.all(done),
        set.erasedSource(done),
        code.mds() || (asDesigned && !asked && code.decodesAtTheStop()),
        awaitsRank || failure != null,
        null);
  }

  /** Notes that so many more symbols have come, and says whether {@link #select} must be null. */
  boolean stillShortAfter(int symbols) {
    lacking -= symbols;
    return lacking > 0;
  }

  /** Whether the nodes may stop, given that these products decode. */
  boolean mayStop(int[] done) {
    return set.contains(done) || waived(done);
  }

  private boolean waived(int[] done) {
    return awaitsRank
        || batch.terms().getStopWhenDecodable()
        || !set.contains(outlook(done, batch::serves));
  }

  /** Whether too few would be here even with all that the nodes worth waiting for can send. */
  boolean hopeless(int[] done) {
    return set.distinct(outlook(done, batch::mayYetServe)) < needed();
  }

  /** Whether these nodes would send enough if the batch were started again. */
  boolean enoughAfresh(Predicate<Node> chosen) {
    return set.distinct(outlook(new int[batch.model().design().edges()], chosen)) >= needed();
  }

  private int needed() {
    return failure == null ? code.sourceSymbols() : failure.symbols() + 1;
  }

  private int[] outlook(int[] done, Predicate<Node> chosen) {
    return batch.services().members().outlook(batch.model(), done, chosen);
  }

  /** More symbols may decode, and may take less memory, so either failure asks for more. */
  void failed(Failed failed) {
    failure = failed;
  }

  /** Some symbols have been thrown away, so a count no longer tells which have failed. */
  void forgetFailure() {
    failure = null;
  }

  /** The memory for want of which the last attempt failed, or 0. */
  long lackingBytes() {
    return failure == null ? 0 : failure.lackingBytes();
  }
}
