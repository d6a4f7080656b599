package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.batch.DecodingResult.Good;
import dev.outpace.coordinator.core.batch.DecodingResult.Source;
import dev.outpace.coordinator.core.batch.DecodingResult.Spoilt;
import dev.outpace.coordinator.core.batch.DecodingResult.TooLarge;
import dev.outpace.coordinator.core.batch.DecodingResult.Undecodable;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.LinkTimes;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Packed;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns one choice of products into something that users may be given. Nothing leaves unchecked,
 * and whoever caused a check to fail is blamed. It reports once, unless it is cancelled first.
 */
final class Decoding {
  private static final long RETRY_NANOS = 250_000_000;

  private final BatchContext batch;
  private final Model model;
  private final int attempt;
  private final List<Run> runs;
  private final int symbols;
  private final Supplier<Matrix> gather;
  private final long startNanos;
  private final Consumer<DecodingResult> report;
  private @Nullable EdgeDecoders edges;
  private Loop.Timer retry = Loop.Timer.NONE;
  private boolean over;

  Decoding(BatchContext batch, int attempt, List<Run> runs, Consumer<DecodingResult> report) {
    this.batch = batch;
    this.attempt = attempt;
    this.runs = runs;
    this.report = report;
    model = batch.model();
    symbols = ReceivedProducts.symbols(runs);
    gather = batch.received().gather(runs);
    startNanos = batch.loop().nanos();
  }

  /** Checks the products, for users to decode. {@code testRank} first makes sure that they can. */
  void forUsers(boolean testRank) {
    if (!testRank) {
      release();
      return;
    }
    computeWithin(
        model.decoder().workingBytes(runs, 1),
        model.decoder().planNanos(runs),
        () -> model.decoder().decodable(batch.id(), runs),
        decodable -> {
          if (decodable) {
            release();
          } else {
            finish(new Undecodable(symbols, null));
          }
        });
  }

  private void release() {
    compute(
        gatheringNanos(),
        gather,
        products -> {
          long readyNanos = batch.loop().nanos();
          audit(() -> succeed(products, Source.USERS, readyNanos));
        });
  }

  /**
   * Has an edge node decode. Without parity there is nothing to do but put rows in order.
   *
   * @param prepared a node that has planned for these products already
   */
  void atEdge(@Nullable Node prepared) {
    CodeSpec code = model.design().code();
    if (!code.needsDecoding()) {
      here();
      return;
    }
    compute(
        2 * gatheringNanos(),
        () -> Decoder.pack(runs, gather.get()),
        coded -> {
          edges =
              new EdgeDecoders(
                  batch, attempt, coded, new DecoderChoice(batch, symbols), this::here);
          edges.ask(prepared);
          if (code.correctsErrors()) {
            // This decoder corrects wrong products, so a right answer would not show who sent them.
            audit(() -> {});
          }
        });
  }

  /** Decodes in this process. */
  void here() {
    computeWithin(
        model.decoder().workingBytes(runs, batch.vectors()),
        gatheringNanos() + model.decoder().estimatedNanos(batch.id(), runs, batch.vectors()),
        this::solve,
        solved -> {
          if (solved.isPresent()) {
            check(solved.get()::answers, new Source(null, solved.get().algorithm(), 0, 0));
          } else {
            audit(() -> finish(new Undecodable(symbols, null)));
          }
        });
  }

  private Optional<Decoder.Decoded> solve() {
    try {
      return model.decoder().solve(batch.id(), runs, gather.get());
    } catch (UncorrectableException e) {
      return Optional.empty();
    }
  }

  void review() {
    if (edges != null) {
      edges.review();
    }
  }

  /** The node that is decoding, if any is. */
  @Nullable Node decoder() {
    return edges == null ? null : edges.latest();
  }

  void decoded(Node node, Decoded reply) {
    if (over || edges == null || !edges.accepts(node, reply)) {
      return;
    }
    if (reply.hasY()) {
      LinkTimes link = node.linkTimes(batch.id());
      check(
          () -> unpack(reply.getY()),
          new Source(
              node,
              reply.getAlgorithm(),
              link.decodeNanos() + link.decodedNanos(),
              reply.getPlannedNanos()));
    } else {
      audit(() -> finish(new Undecodable(symbols, node)));
    }
  }

  private @Nullable Matrix unpack(Packed y) {
    try {
      boolean fits = y.getRows() == batch.vectors() && y.getCols() == model.design().rows();
      return fits ? Matrices.unpack(y, model.arithmetic()) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** {@code answers} gives null for a malformed one, which is as wrong as any. */
  private void check(Supplier<@Nullable Matrix> answers, Source source) {
    long readyNanos = batch.loop().nanos();
    int rows = model.design().rows();
    compute(
        batch.copyingNanos(rows) + checkNanos(model.scaling().cols() + (long) rows),
        () ->
            Optional.ofNullable(answers.get())
                .filter(y -> model.answerCheck().accepts(batch.x(), y)),
        right -> {
          batch.shared().meters().checked(batch.loop().nanos() - readyNanos);
          if (right.isPresent()) {
            succeed(right.get(), source, readyNanos);
          } else {
            audit(() -> blameDecoder(source.decoder()));
          }
        });
  }

  private void blameDecoder(@Nullable Node decoder) {
    if (decoder == null) {
      throw new IllegalStateException("right products gave a wrong answer");
    }
    batch.blame(decoder, "decoded wrongly");
    review();
  }

  /** Checks every node's products, and goes on only if all are right. */
  private void audit(Runnable ifClean) {
    if (over) {
      return;
    }
    long start = batch.loop().nanos();
    long rows = batch.received().totalRows();
    long xEntries = (long) model.design().edges() * model.scaling().cols();
    batch
        .tasks()
        .runToEnd(
            batch.copyingNanos(rows) + checkNanos(xEntries + rows),
            batch.received().audit(),
            guilty -> {
              batch.shared().meters().checked(batch.loop().nanos() - start);
              boolean wanted = !over;
              if (!guilty.isEmpty()) {
                cancel();
                guilty.forEach(node -> batch.blame(batch.node(node), "sent wrong products"));
              }
              if (wanted && guilty.isEmpty()) {
                ifClean.run();
              } else if (wanted) {
                report.accept(new Spoilt());
              }
            });
  }

  private <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    batch.tasks().run(estimatedNanos, calculation, unlessOver(then));
  }

  /** For a calculation that needs memory beyond the batch's own. */
  private <T> void computeWithin(
      long bytes, long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    DecodingMemory memory = batch.shared().decodingMemory();
    memory.reserve(
        bytes,
        () -> !over,
        reserved -> {
          if (reserved) {
            batch
                .tasks()
                .run(estimatedNanos, calculation, () -> memory.release(bytes), unlessOver(then));
          } else if (edges == null || !edges.mayReply()) {
            finish(new TooLarge(symbols, bytes));
          } else {
            // A slow decoder is better than none, for as long as it lives.
            retry = batch.loop().after(RETRY_NANOS, this::here);
          }
        });
  }

  private <T> Consumer<T> unlessOver(Consumer<T> then) {
    return result -> {
      if (!over) {
        then.accept(result);
      }
    };
  }

  private long gatheringNanos() {
    return batch.copyingNanos((long) symbols * model.design().code().symbolRows());
  }

  private long checkNanos(long entries) {
    return Effort.check(
        model.arithmetic(), (int) Math.min(Integer.MAX_VALUE, entries), batch.vectors());
  }

  private void succeed(Matrix values, Source source, long readyNanos) {
    finish(new Good(values, runs, source, startNanos, readyNanos, batch.loop().nanos()));
  }

  private void finish(DecodingResult result) {
    if (!over) {
      cancel();
      report.accept(result);
    }
  }

  void cancel() {
    over = true;
    retry.cancel();
    if (edges != null) {
      edges.cancel();
    }
  }
}
