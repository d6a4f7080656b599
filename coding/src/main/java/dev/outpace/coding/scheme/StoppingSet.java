package dev.outpace.coding.scheme;

import dev.outpace.coding.scheme.Coverage.Piece;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The stopping set S of equation (3), for the live coordinator and the simulator alike. Immutable.
 *
 * <p>Every method is a pure function of {@code done}, D(t) of equation (2): for each node, how many
 * symbols from the head of its queue have arrived. It need not be in the set. In a private design,
 * a symbol has arrived only once Z + 1 nodes have sent it.
 */
public final class StoppingSet {
  private static final Comparator<Piece> MOST_DIVERSE_FIRST =
      Comparator.comparingInt(piece -> -piece.diversity());
  private static final Comparator<Run> QUEUE_ORDER =
      Comparator.comparingInt(Run::node).thenComparingInt(Run::from);

  private final Schedule schedule;
  private final Assignment assignment;

  private StoppingSet(Schedule schedule) {
    this.schedule = schedule;
    this.assignment = Assignment.of(schedule);
  }

  public static StoppingSet of(Design design) {
    return of(design.schedule());
  }

  public static StoppingSet of(Schedule schedule) {
    return new StoppingSet(schedule);
  }

  /** Whether the computation may stop. Once true, it stays true as more arrives. */
  public boolean contains(int[] done) {
    return schedule.stop().isMet(progress(done));
  }

  /** The number of different symbols that have arrived. */
  public int distinct(int[] done) {
    return progress(done).distinct();
  }

  /** The number of different symbols in {@link #keep}. */
  public int keptSymbols(int[] done) {
    return Math.min(distinct(counted(done)), schedule.stop().mostKept());
  }

  /** How many of the first k symbols, which in a systematic code are W itself, are of no use. */
  public int erasedSource(int[] done) {
    int source = schedule.sourceSymbols();
    return source - coverage(counted(done)).distinctBelow(source);
  }

  /**
   * One copy of each symbol that goes to the decoder, by node and position. A rule that discards
   * extra symbols keeps those of highest diversity. A rule of whole nodes, once met, leaves out
   * unfinished nodes, as MDS-R does.
   */
  public List<Run> keep(int[] done) {
    return merged(kept(done));
  }

  /** One copy of every symbol that has arrived, by node and position. */
  public List<Run> all(int[] done) {
    return merged(coverage(done).pieces());
  }

  /**
   * Cuts runs of symbols that have arrived into stretches, in order, and gives for each the copies
   * that it takes: equally long runs on Z + 1 nodes.
   */
  public List<List<Run>> copies(List<Run> runs, int[] done) {
    return coverage(done).copies(runs);
  }

  /** Whether the rest of this node's queue holds a symbol that has not arrived. */
  public boolean holdsMissing(int node, int[] done) {
    return coverage(done).holdsMissing(node);
  }

  /**
   * The length of the downlink, in units of u log2(q) / ν, the time to send one row's product at
   * diversity 1. No diversity counts for more than u. In a private design no node knows a product,
   * so the coordinator sends them all, at diversity 1.
   *
   * <pre>
   * (5)  at the user:  Σ 1/Mi  over the kept rows, where Mi nodes have computed row i
   * (8)  at the edge:  k/M     where M nodes have sent something that the rule counts
   * </pre>
   */
  public double transmissions(DecodeSite site, int[] done, int users) {
    int most = schedule.layout().privacy() > 0 ? 1 : users;
    if (site == DecodeSite.EDGE) {
      int active = 0;
      for (int symbols : counted(done)) {
        active += symbols > 0 ? 1 : 0;
      }
      return (double) schedule.rows() / Math.max(1, Math.min(active, most));
    }
    double symbols = 0;
    for (Piece piece : kept(done)) {
      symbols += (double) piece.run().count() / Math.max(1, Math.min(piece.diversity(), most));
    }
    return symbols * schedule.symbolRows();
  }

  private List<Piece> kept(int[] done) {
    List<Piece> pieces = coverage(counted(done)).pieces();
    int wanted = schedule.stop().mostKept();
    if (wanted == Integer.MAX_VALUE) {
      return pieces;
    }
    pieces.sort(MOST_DIVERSE_FIRST);
    List<Piece> kept = new ArrayList<>();

    for (int i = 0; i < pieces.size() && wanted > 0; i++) {
      Run run = pieces.get(i).run();
      int taken = Math.min(wanted, run.count());
      kept.add(new Piece(new Run(run.node(), run.from(), taken), pieces.get(i).diversity()));
      wanted -= taken;
    }
    return kept;
  }

  /** The part of {@code done} that the rule makes use of. */
  private int[] counted(int[] done) {
    return schedule.stop().counted(progress(done));
  }

  private Coverage coverage(int[] done) {
    return progress(done).coverage();
  }

  private Progress progress(int[] done) {
    return new Progress(schedule, assignment, done);
  }

  private static List<Run> merged(List<Piece> pieces) {
    List<Run> sorted = new ArrayList<>(pieces.size());
    for (Piece piece : pieces) {
      sorted.add(piece.run());
    }
    sorted.sort(QUEUE_ORDER);
    List<Run> runs = new ArrayList<>();
    for (Run run : sorted) {
      Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (last != null && last.node() == run.node() && last.from() + last.count() == run.from()) {
        runs.set(runs.size() - 1, new Run(run.node(), last.from(), last.count() + run.count()));
      } else {
        runs.add(run);
      }
    }
    return runs;
  }
}
