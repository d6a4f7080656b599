package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.batch.DecodingResult.TooLarge;
import dev.outpace.coordinator.core.batch.DecodingResult.Undecodable;
import dev.outpace.coordinator.core.batch.Facts.Rule;
import dev.outpace.coordinator.core.batch.Facts.Timing;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Effort;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which symbols one batch has tried to decode, and what that and its nodes leave to hope for. */
final class Attempts {
  private final BatchContext batch;
  private final CodeSpec code;
  private final StoppingSet set;

  /** Whether the rule counts for nothing until the symbols have been seen to decode. */
  private final boolean awaitsRank;

  /** Products of up to this size are handed over; a node holds them outside its memory account. */
  private static final long MOST_HANDED_BYTES = 256 << 10;

  private final boolean mayHandOver;
  private int count;
  private @Nullable Forecast forecast;
  private @Nullable Undecodable failure;
  private long lackingBytes;

  Attempts(BatchContext batch) {
    this.batch = batch;
    code = batch.model().design().code();
    set = batch.model().stoppingSet();
    awaitsRank = batch.model().design().stop().awaitsRank() && !code.mds();
    // Only paced chunks can be foreseen one by one. An emulated link's trip is what the model
    // prices.
    mayHandOver =
        batch.paced()
            && code.needsDecoding()
            && !awaitsRank
            && !batch.terms().getDecodeAtUser()
            && batch.productBytes(code.sourceSymbols()) <= MOST_HANDED_BYTES
            && !batch.linked();
  }

  /**
   * Decoding before the stop pays if the code names a point from which it is cheap and all but sure
   * to succeed. An attempt that failed would hold up the one at the stop.
   */
  boolean decodesEarly() {
    return code.cheapFrom() > code.sourceSymbols()
        && !awaitsRank
        && !batch.terms().getDecodeAtUser();
  }

  Facts facts(int[] done) {
    int arrived = set.distinct(done);
    int[] coming = outlook(done, batch::serves);
    int[] reachable = outlook(done, batch::mayYetServe);
    int comingSymbols = set.distinct(coming);
    return new Facts(
        rule(done, coming),
        timing(done, arrived, comingSymbols),
        arrived,
        failure == null ? code.sourceSymbols() : failure.symbols() + 1,
        comingSymbols,
        Arrays.equals(coming, reachable) ? comingSymbols : set.distinct(reachable),
        awaitsRank || failure != null,
        failure != null && failure.claimant() != null);
  }

  /** What would have arrived once the chosen nodes had finished their queues. */
  private int[] outlook(int[] done, Predicate<Node> chosen) {
    int[] outlook = done.clone();
    for (int node = 0; node < done.length; node++) {
      if (chosen.test(batch.node(node))) {
        outlook[node] = batch.model().queueRows(node) / code.symbolRows();
      }
    }
    return outlook;
  }

  private Rule rule(int[] done, int[] coming) {
    if (set.contains(done)) {
      return awaitsRank ? Rule.WAIVED : Rule.MET;
    }
    return batch.terms().getStopWhenDecodable() || !set.contains(coming)
        ? Rule.WAIVED
        : Rule.PENDING;
  }

  private Timing timing(int[] done, int arrived, int coming) {
    if (forecast != null && (arrived < coming || count > 0)) {
      if (forecast.cameTrue(done)) {
        return Timing.GOOD;
      }
      return handsOver(forecast, done) ? Timing.HAND_OVER : Timing.TOO_SOON;
    }
    if (arrived >= code.cheapFrom()) {
      return Timing.GOOD;
    }
    boolean waitingCostsMore =
        arrived >= code.sourceSymbols()
            && batch.received().expectedNanos(code.cheapFrom() - arrived)
                > Effort.tightDecoding(batch.model().arithmetic(), code);
    return waitingCostsMore ? Timing.FAIR : Timing.TOO_SOON;
  }

  boolean handsOver(Forecast guess, int[] done) {
    return mayHandOver && guess.ownSymbols(done) > 0 && batch.serves(guess.decoder);
  }

  /** A new guess at the first attempt's symbols, if one can be made now. */
  Optional<Forecast> lookAhead() {
    if (forecast != null || count > 0 || !(decodesEarly() || mayHandOver)) {
      return Optional.empty();
    }
    forecast = Forecast.make(batch, decodesEarly());
    return Optional.ofNullable(forecast);
  }

  /** The node that has planned for the symbols which {@link #next} will choose. */
  @Nullable Node planner(int[] done) {
    return forecast != null && forecast.cameTrue(done) ? forecast.decoder : null;
  }

  /** Starts the attempt that has been foreseen. The forecast stands until it is dropped. */
  Decoding handOver(int[] done, Consumer<DecodingResult> report) {
    Forecast guess = Objects.requireNonNull(forecast);
    Decoding decoding = new Decoding(batch, ++count, guess.runs, report);
    decoding.handOver(guess.decoder, guess.ownSymbols(done));
    return decoding;
  }

  void dropForecast() {
    forecast = null;
  }

  /** Chooses the symbols planned for, or those that the rule keeps, or after a failure all. */
  Decoding next(int[] done, Rule rule, Consumer<DecodingResult> report) {
    List<Run> runs;
    if (forecast != null && forecast.cameTrue(done)) {
      runs = forecast.runs;
    } else {
      runs = rule == Rule.MET && failure == null ? set.keep(done) : set.all(done);
    }
    forecast = null;
    return new Decoding(batch, ++count, runs, report);
  }

  /**
   * Whether to test the rank before users get products. The test is spared only if the code all but
   * always decodes at its design's own stop. A user for whom it then does not asks again with
   * {@code stop_when_decodable}.
   */
  boolean needsRankTest(Rule rule) {
    return !code.mds()
        && (!code.decodesAtTheStop()
            || rule != Rule.MET
            || failure != null
            || batch.terms().getStopWhenDecodable());
  }

  void failed(Undecodable undecodable) {
    failure = undecodable;
    lackingBytes = 0;
  }

  /** More symbols may take less memory, so this too is a reason to collect more. */
  void failed(TooLarge tooLarge) {
    failure = new Undecodable(tooLarge.symbols(), null);
    lackingBytes = tooLarge.bytes();
  }

  /** The memory for want of which the last attempt failed, or 0. */
  long lackingBytes() {
    return lackingBytes;
  }

  /** A node that called these very symbols undecodable was lying. */
  void succeeded(List<Run> runs) {
    Node claimant = failure == null ? null : failure.claimant();
    if (failure != null && claimant != null && failure.symbols() == Run.symbols(runs)) {
      batch.loop().after(0, () -> batch.blame(claimant, "failed to decode"));
    }
  }

  /** Some symbols have been thrown away, so a count no longer tells which have failed. */
  void forgetFailure() {
    failure = null;
    lackingBytes = 0;
  }
}
