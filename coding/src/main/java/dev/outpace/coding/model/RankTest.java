package dev.outpace.coding.model;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Whether what has arrived decodes, for a code that a stopping rule does not vouch for. Safe for
 * many threads.
 */
final class RankTest {
  /**
   * The first decodable moment is found to one symbol in this many of k, erring on the late side.
   */
  private static final int RESOLUTION = 1000;

  /** A short code meets the same few patterns in draw after draw. */
  private static final int MOST_REMEMBERED = 100_000;

  private final Code code;
  private final Assignment assignment;
  private final StoppingSet set;
  private final int closeEnough;
  private final Map<List<Integer>, Boolean> remembered = new ConcurrentHashMap<>();

  RankTest(Setting setting, Schedule schedule, CodeSpec spec, StoppingSet set) {
    this.code = spec.build(setting.arithmetic());
    this.assignment = schedule.layout().assign(schedule.edges(), schedule.symbols());
    this.set = set;
    this.closeEnough = schedule.sourceSymbols() / RESOLUTION;
  }

  /**
   * The first moment at which the rule is met and the symbols decode; the rule alone is met at
   * {@code ruleMet}.
   */
  double earliest(Timeline timeline, double ruleMet) {
    int[] atRule = timeline.done(ruleMet);
    if (decodes(atRule)) {
      return ruleMet;
    }
    return timeline.earliest(new Bracket(Timeline.total(atRule)), Timeline.total(atRule));
  }

  boolean decodes(int[] done) {
    List<Integer> pattern = IntStream.of(done).boxed().toList();
    Boolean decodes = remembered.get(pattern);
    if (decodes == null) {
      decodes = code.decodable(assignment.symbols(set.all(done)));
      if (remembered.size() < MOST_REMEMBERED) {
        remembered.put(pattern, decodes);
      }
    }
    return decodes;
  }

  /**
   * Along one timeline the count of symbols tells which moment is later, so few tests are needed.
   */
  private final class Bracket implements Predicate<int[]> {
    private long tooFew;
    private long enough = Long.MAX_VALUE;

    Bracket(long tooFew) {
      this.tooFew = tooFew;
    }

    @Override
    public boolean test(int[] done) {
      long total = Timeline.total(done);
      if (total > tooFew && total < enough && enough - tooFew > closeEnough) {
        if (decodes(done)) {
          enough = total;
        } else {
          tooFew = total;
        }
      }
      return total >= enough;
    }
  }
}
