package dev.outpace.coordinator.core.batch;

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
import dev.outpace.v1.Coded;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.Packed;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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

  /** The trip of fewer bytes than this is short in any case. */
  private static final long MANY_BYTES = 256 << 10;

  /** Packing, sending, receiving and unpacking, each way. */
  private static final int TRIP_COPIES = 8;

  private final BatchContext batch;
  private final Model model;
  private final int attempt;
  private final List<Run> runs;
  private final int symbols;

  private final Consumer<DecodingResult> report;
  private @Nullable EdgeDecoders edges;
  private Loop.Timer retry = Loop.Timer.NONE;
  private long startNanos;
  private boolean handedOver;

  /** Whether some of the products are yet to come, from the node that will decode. */
  private boolean incomplete;

  private boolean over;

  Decoding(BatchContext batch, int attempt, List<Run> runs, Consumer<DecodingResult> report) {
    this.batch = batch;
    this.attempt = attempt;
    this.runs = runs;
    this.report = report;
    model = batch.model();
    symbols = Run.symbols(runs);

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
        batch.received().gather(runs),
        products -> {
          long readyNanos = batch.loop().nanos();
          audit(() -> succeed(products, Source.USERS, readyNanos));
        });
  }

  /**
   * Has an edge node decode, unless the trip is of no use.
   *
   * @param prepared a node that has planned for these products already
   */
  void atEdge(@Nullable Node prepared) {
    if (!model.design().code().needsDecoding() || (prepared == null && tripCostsMore())) {
      here();
    } else {
      edges = edgeDecoders();
      edges.ask(prepared);
      auditIfCorrecting();
    }
  }

  /**
   * Whether a systematic code has so little to fill in that sending all its products out and back
   * would take the coordinator longer. An emulation keeps the trip, since it is there to measure
   * it.
   */
  private boolean tripCostsMore() {
    long bytes = batch.productBytes(symbols);
    Decoder decoder = model.decoder();
    return bytes > MANY_BYTES
        && !batch.paced()
        && !batch.linked()
        && 3 * model.stoppingSet().erasedSource(batch.received().done())
            <= model.design().code().sourceSymbols()
        && decoder.estimatedNanos(batch.id(), runs, batch.vectors())
            < TRIP_COPIES * Tasks.copyingNanos(bytes)
        && batch.shared().decodingMemory().hasRoom(decoder.workingBytes(runs, batch.vectors()));
  }

  /** Gives a node all products but the last, which are its own and yet to come. They are few. */
  void handOver(Node node, int ownSymbols) {
    handedOver = true;
    incomplete = true;
    List<Run> given = new ArrayList<>(runs);
    Run last = given.remove(given.size() - 1);
    if (last.count() > ownSymbols) {
      given.add(new Run(last.node(), last.from(), last.count() - ownSymbols));
    }
    edges = edgeDecoders();
    edges.handOver(
        node,
        Decoder.pack(runs, batch.received().gather(given).get()),
        ownSymbols * model.design().code().symbolRows());
  }

  /** The last products have come, so their sender is decoding. */
  void confirm() {
    incomplete = false;
    startNanos = batch.loop().nanos();
    Objects.requireNonNull(edges).expectReply();
    auditIfCorrecting();
  }

  boolean wasHandedOver() {
    return handedOver;
  }

  private EdgeDecoders edgeDecoders() {
    Consumer<Consumer<Coded>> packing =
        then -> {
          Supplier<Matrix> gather = batch.received().gather(runs);
          compute(2 * gatheringNanos(), () -> Decoder.pack(runs, gather.get()), then);
        };
    return new EdgeDecoders(batch, attempt, packing, new DecoderChoice(batch, symbols), this::here);
  }

  /** Where the decoder corrects wrong products, a right answer would not show who sent them. */
  private void auditIfCorrecting() {
    if (model.design().code().correctsErrors()) {
      audit(() -> {});
    }
  }

  /** Decodes in this process. */
  void here() {
    Supplier<Matrix> gather = batch.received().gather(runs);
    computeWithin(
        model.decoder().workingBytes(runs, batch.vectors()),
        gatheringNanos() + model.decoder().estimatedNanos(batch.id(), runs, batch.vectors()),
        () -> solve(gather.get()),
        solved -> {
          if (solved.isPresent()) {
            check(solved.get()::answers, new Source(null, solved.get().algorithm(), 0, 0));
          } else {
            audit(() -> finish(new Undecodable(symbols, null)));
          }
        });
  }

  private Optional<Decoder.Decoded> solve(Matrix products) {
    try {
      return model.decoder().solve(batch.id(), runs, products);
    } catch (UncorrectableException e) {
      return Optional.empty();
    }
  }

  void review() {
    if (edges != null && !incomplete) {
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
    } else if (!incomplete) {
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
