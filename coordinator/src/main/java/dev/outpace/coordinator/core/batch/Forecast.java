package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A guess at the symbols that will be decoded: the first that make decoding cheap, or else the
 * first that meet the stopping rule. It rests on the chunks seen so far. The node whose chunk will
 * complete them can then plan for them, and be handed the others before that chunk is due. A wrong
 * guess costs some work that is thrown away.
 */
final class Forecast {
  /** Nodes that send their queue in fewer chunks than this are done before a plan would be. */
  private static final int LEAST_CHUNKS = 4;

  /** However slow planning is, chunks tell little of what lies further ahead than this. */
  private static final int MOST_ROUNDS = 64;

  /** The decoder's own come last. */
  final List<Run> runs;

  final Node decoder;
  private final int[] target;

  private Forecast(int[] target, List<Run> chosen, Node decoder) {
    this.target = target;
    this.decoder = decoder;
    runs = new ArrayList<>(chosen);
    runs.sort(Comparator.comparing(run -> run.node() == decoder.index));
  }

  /**
   * Null unless the nodes that are sending will get there in about the time that a plan takes. If
   * that is much less than a chunk takes, the very next chunk must get there.
   *
   * @param early whether to decode as soon as that is cheap, and not at the stop
   */
  static @Nullable Forecast make(BatchContext batch, boolean early) {
    Model model = batch.model();
    ReceivedProducts received = batch.received();
    StoppingSet set = model.stoppingSet();
    CodeSpec code = model.design().code();
    int least = early ? code.cheapFrom() : code.sourceSymbols();
    int[] senders = senders(batch);
    long rounds =
        Math.min(MOST_ROUNDS, Math.round((double) model.cheapPlanNanos() / CostBasis.CHUNK_NANOS));
    long chunks =
        rounds == 0 && !early
            ? Math.min(1, senders.length)
            : Math.max(1, rounds) * senders.length + senders.length / 2;
    int[] target = received.done();
    long total = received.totalRows() / code.symbolRows();
    for (int i = 0; i < chunks; i++) {
      int node = senders[i % senders.length];
      int chunk = received.chunkRows(node) / code.symbolRows();
      int queue = model.queueRows(node) / code.symbolRows();
      if (chunk > queue / LEAST_CHUNKS) {
        return null;
      }
      int more = Math.min(chunk, queue - target[node]);
      target[node] += more;
      total += more;
      if (total >= least && (early ? set.distinct(target) >= least : set.contains(target))) {
        List<Run> runs = early ? set.all(target) : set.keep(target);
        Node decoder =
            new DecoderChoice(batch, Run.symbols(runs)).best(batch.node(node), new BitSet());
        return decoder == null ? null : new Forecast(target, runs, decoder);
      }
    }
    return null;
  }

  /** The nodes that are in the middle of their queues, the one whose chunk is next first. */
  private static int[] senders(BatchContext batch) {
    ReceivedProducts received = batch.received();
    int[] senders = new int[batch.model().design().edges()];
    int count = 0;
    for (int node = 0; node < senders.length; node++) {
      int rows = received.rows(node);
      if (rows > 0 && rows < batch.model().queueRows(node) && batch.serves(batch.node(node))) {
        int at = count++;
        for (; at > 0 && received.lastNanos(senders[at - 1]) > received.lastNanos(node); at--) {
          senders[at] = senders[at - 1];
        }
        senders[at] = node;
      }
    }
    return Arrays.copyOf(senders, count);
  }

  boolean cameTrue(int[] done) {
    return allButDecodersCame(done) && done[decoder.index] >= target[decoder.index];
  }

  /** How many symbols are missing, if they are all at the end of the decoder's last run; else 0. */
  int ownSymbols(int[] done) {
    Run last = runs.get(runs.size() - 1);
    int have = done[decoder.index];
    return last.node() == decoder.index && have >= last.from() && allButDecodersCame(done)
        ? Math.max(0, last.from() + last.count() - have)
        : 0;
  }

  private boolean allButDecodersCame(int[] done) {
    for (int node = 0; node < done.length; node++) {
      if (node != decoder.index && done[node] < target[node]) {
        return false;
      }
    }
    return true;
  }
}
