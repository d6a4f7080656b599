package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ToEdge;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns one choice of products into something that users may be given. Nothing leaves unchecked,
 * and whoever caused a check to fail is blamed. It reports once, unless it is cancelled first.
 */
final class Decoding {
  private static final Logger LOG = LoggerFactory.getLogger(Decoding.class);
  private static final long LEAST_STALL_NANOS = 25_000_000;
  private static final int MOST_DOUBLINGS = 5;

  /** What a decoding comes to. */
  sealed interface Result {}

  /**
   * Checked values for the users.
   *
   * @param values the answers, or for decoding at the user the products of the runs
   * @param decoder counted from 1; 0 if no edge node decoded
   * @param readyNanos when the values were there, before their check
   */
  record Good(Matrix values, List<Run> runs, int decoder, long readyNanos) implements Result {}

  /** {@code claimant} said so, and has not been checked; null if the coordinator found it. */
  record Undecodable(int symbols, @Nullable Node claimant) implements Result {}

  /** Some products were wrong, and their senders have been blamed. */
  record Spoilt() implements Result {}

  private final Shared shared;
  private final long batch;
  private final Model model;
  private final Matrix x;
  private final ReceivedProducts harvest;
  private final List<Run> runs;
  private final Matrix products;
  private final int firstAttempt;
  private final Consumer<Result> report;
  private final Map<Integer, Node> asked = new HashMap<>();
  private final BitSet tried = new BitSet();
  private Loop.Timer stall = Loop.Timer.NONE;
  private @Nullable Node latest;
  private int attempts;
  private boolean over;

  /** {@code round} counts the batch's decodings, so that a reply to an earlier one is ignored. */
  Decoding(
      Shared shared,
      long batch,
      int round,
      Model model,
      Matrix x,
      ReceivedProducts harvest,
      List<Run> runs,
      Consumer<Result> report) {
    this.shared = shared;
    this.batch = batch;
    this.firstAttempt = round << 16;
    this.model = model;
    this.x = x;
    this.harvest = harvest;
    this.runs = runs;
    this.products = harvest.gather(runs);
    this.report = report;
  }

  /** Checks the products, for users to decode. {@code testRank} first makes sure that they can. */
  void forUsers(boolean testRank) {
    if (!testRank) {
      release();
      return;
    }
    shared
        .loop()
        .compute(
            model.decoder.estimatedNanos(1),
            () -> model.decoder.decodable(batch, runs),
            decodable -> {
              if (decodable) {
                release();
              } else {
                finish(new Undecodable(ReceivedProducts.symbols(runs), null));
              }
            });
  }

  private void release() {
    long now = shared.loop().nanos();
    audit(() -> finish(new Good(products, runs, 0, now)));
  }

  /**
   * Has an edge node decode. Without parity there is nothing to do but put rows in order.
   *
   * @param prepared a node that has planned for these products already
   */
  void atEdge(@Nullable Node prepared) {
    CodeSpec code = model.design.code();
    if (!code.needsDecoding()) {
      here();
      return;
    }
    ask(prepared != null && prepared.serves(model.version()) ? prepared : choose());
    if (code.correctsErrors()) {
      // This decoder corrects wrong products, so a right answer would not show who sent them.
      audit(() -> {});
    }
  }

  /** Decodes in this process, which is the last resort. */
  void here() {
    shared
        .loop()
        .compute(
            model.decoder.estimatedNanos(x.rows()),
            this::decodeQuietly,
            y -> {
              if (y.isPresent()) {
                check(y.get(), null);
              } else {
                audit(() -> finish(new Undecodable(ReceivedProducts.symbols(runs), null)));
              }
            });
  }

  private Optional<Matrix> decodeQuietly() {
    try {
      return model.decoder.decode(batch, runs, products);
    } catch (UncorrectableException e) {
      return Optional.empty();
    }
  }

  private void ask(@Nullable Node node) {
    stall.cancel();
    latest = node;
    if (node == null) {
      here();
      return;
    }
    int attempt = firstAttempt + (attempts & 0xFFFF);
    Decode.Builder order =
        Decode.newBuilder()
            .setBatch(batch)
            .setVersion(model.version())
            .setAttempt(attempt)
            .setCoded(Decoder.pack(runs, products));
    node.send(ToEdge.newBuilder().setDecode(order).build());
    tried.set(node.index);
    if (!shared.caughtDecoding().test(node)) {
      asked.put(attempt, node);
    }
    long patience = LEAST_STALL_NANOS + 4 * model.decoder.estimatedNanos(x.rows());
    stall = shared.loop().after(patience << Math.min(attempts++, MOST_DOUBLINGS), this::stalled);
  }

  /** The node that sent products last is awake, and is known not to be straggling. */
  private @Nullable Node choose() {
    Node best = null;
    for (Node node : shared.members().holding(model)) {
      if (node.serves(model.version())
          && !tried.get(node.index)
          && (best == null || harvest.lastNanos(node.index) > harvest.lastNanos(best.index))) {
        best = node;
      }
    }
    return best;
  }

  private void stalled() {
    LOG.debug("batch={} is late from its decoder; asking another node too", Ids.show(batch));
    shared.meters().replacedDecoders.increment();
    ask(choose());
  }

  /** Moves on at once if the node that is decoding has gone. */
  void review() {
    if (!over && latest != null && !latest.serves(model.version())) {
      stalled();
    }
  }

  @Nullable Node decoder() {
    return latest;
  }

  void decoded(Node node, Decoded reply) {
    if (over || !asked.remove(reply.getAttempt(), node)) {
      return;
    }
    if (!reply.hasY()) {
      audit(() -> finish(new Undecodable(ReceivedProducts.symbols(runs), node)));
      return;
    }
    Matrix y = unpack(reply.getY());
    if (y == null) {
      blame(node, "sent a malformed answer");
    } else {
      check(y, node);
    }
  }

  private @Nullable Matrix unpack(Packed y) {
    try {
      boolean fits = y.getRows() == x.rows() && y.getCols() == model.design.rows();
      return fits ? Matrices.unpack(y, model.arithmetic) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private void check(Matrix y, @Nullable Node decoder) {
    long now = shared.loop().nanos();
    shared
        .loop()
        .compute(
            checkNanos(1),
            () -> model.answerCheck.accepts(x, y),
            right -> {
              checked(now);
              if (right) {
                finish(new Good(y, runs, decoder == null ? 0 : decoder.index + 1, now));
              } else {
                audit(() -> blameDecoder(decoder));
              }
            });
  }

  private void blameDecoder(@Nullable Node decoder) {
    if (decoder == null) {
      throw new IllegalStateException("right products gave a wrong answer");
    }
    blame(decoder, "decoded wrongly");
  }

  /** Checks every node's products, and goes on only if all are right. */
  private void audit(Runnable ifClean) {
    if (over) {
      return;
    }
    long start = shared.loop().nanos();
    shared
        .loop()
        .compute(
            checkNanos(model.design.edges()),
            harvest.audit(),
            guilty -> {
              checked(start);
              boolean wanted = !over;
              if (!guilty.isEmpty()) {
                cancel();
                guilty.forEach(
                    node -> blame(shared.members().all.get(node), "sent wrong products"));
              }
              if (wanted && guilty.isEmpty()) {
                ifClean.run();
              } else if (wanted) {
                report.accept(new Spoilt());
              }
            });
  }

  private void checked(long startNanos) {
    shared.meters().checking.record(shared.loop().nanos() - startNanos, TimeUnit.NANOSECONDS);
  }

  private long checkNanos(int checks) {
    int length = model.scaling().cols() + model.design.rows();
    return checks * Effort.check(model.arithmetic, length, x.rows());
  }

  private void blame(Node node, String deed) {
    shared.blame().accept(node, deed + " in batch " + Ids.show(batch));
  }

  private void finish(Result result) {
    if (!over) {
      cancel();
      report.accept(result);
    }
  }

  void cancel() {
    over = true;
    stall.cancel();
  }
}
