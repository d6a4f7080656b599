package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.UncorrectableException;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.batch.AttemptResult.Failed;
import dev.outpace.coordinator.core.batch.AttemptResult.Good;
import dev.outpace.coordinator.core.batch.AttemptResult.Source;
import dev.outpace.coordinator.core.batch.Sufficiency.Selection;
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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns one selection of products into something that users may be given. The users decode if they
 * asked to. Otherwise an edge node does, if {@link DecoderChoice} finds one worth the trip, and
 * else this process. Nothing leaves unchecked, and whoever made a check fail is blamed.
 *
 * <p>It reports once, in an event of its own, unless it is cancelled first. It does not report
 * wrong products: blaming their sender discards them, which cancels the attempt.
 */
final class Attempt {
  private static final long RETRY_NANOS = 250_000_000;

  private final BatchContext batch;
  private final Model model;
  private final Selection selection;
  private final List<Run> runs;
  private final int symbols;
  private final Consumer<AttemptResult> report;
  private final long startNanos;
  private final EdgeDecoders edges;

  /** The nodes that have called these products undecodable. */
  private final List<Node> deniers = new ArrayList<>();

  private Loop.Timer retry = Loop.Timer.NONE;
  private boolean decodingHere;
  private boolean over;

  /** Starts at once. {@code number} counts the batch's attempts. */
  Attempt(BatchContext batch, int number, Selection selection, Consumer<AttemptResult> report) {
    this.batch = batch;
    this.selection = selection;
    this.report = report;
    model = batch.model();
    runs = selection.runs();
    symbols = Run.symbols(runs);
    startNanos = batch.events().nanos();
    edges =
        new EdgeDecoders(
            batch,
            number,
            this::pack,
            new DecoderChoice(batch, symbols, selection.erasedSource()),
            this::here);
    if (selection.doubtful()) {
      batch.took(BatchPath.ATTEMPT_WHILE_NODES_WORK);
    }
    if (batch.terms().getDecodeAtUser()) {
      forUsers();
    } else {
      atEdge();
    }
  }

  boolean doubtful() {
    return selection.doubtful();
  }

  private void forUsers() {
    if (selection.trusted()) {
      release();
      return;
    }
    batch.took(BatchPath.RANK_TESTED);
    computeWithin(
        model.decoder().workingBytes(runs, 1),
        model.decoder().planNanos(runs),
        () -> model.decoder().decodable(runs),
        decodable -> {
          if (decodable) {
            release();
          } else {
            finish(new Failed(symbols, 0));
          }
        });
  }

  private void release() {
    batch.took(BatchPath.LEFT_TO_USERS);
    compute(
        gatheringNanos(),
        batch.received().gather(runs),
        products -> {
          long readyNanos = batch.events().nanos();
          audit(() -> succeed(products, Source.USERS, readyNanos));
        });
  }

  private void atEdge() {
    edges.ask();
    // Where the decoder corrects wrong products, a right answer would not show who sent them.
    if (model.design().code().correctsErrors()) {
      audit(() -> {});
    }
  }

  private void pack(Consumer<Coded> then) {
    Supplier<Matrix> gather = batch.received().gather(runs);
    compute(2 * gatheringNanos(), () -> Decoder.pack(runs, gather.get()), then);
  }

  private void here() {
    if (decodingHere) {
      return;
    }
    decodingHere = true;
    Supplier<Matrix> gather = batch.received().gather(runs);
    Decoder decoder = model.decoder();
    PlanAhead.Plan ahead = selection.ahead();
    long savedNanos = ahead != null && ahead.made() ? decoder.planNanos(runs) : 0;
    computeWithin(
        decoder.workingBytes(runs, batch.vectors()),
        gatheringNanos() + decoder.estimatedNanos(runs, batch.vectors()) - savedNanos,
        () ->
            (ahead != null ? ahead.get() : decoder.plan(runs))
                .flatMap(plan -> apply(plan, gather.get())),
        solved -> {
          if (solved.isPresent()) {
            batch.took(BatchPath.DECODED_IN_THE_COORDINATOR);
            check(solved.get()::answers, new Source(null, solved.get().algorithm(), 0));
          } else {
            audit(() -> finish(new Failed(symbols, 0)));
          }
        });
  }

  private Optional<Decoder.Decoded> apply(DecodingPlan plan, Matrix products) {
    try {
      return Optional.of(model.decoder().apply(plan, products));
    } catch (UncorrectableException e) {
      return Optional.empty();
    }
  }

  /** Moves on at once if the node that is decoding has gone. */
  void review() {
    edges.review();
  }

  /** The node that is decoding, if any is. */
  @Nullable Node decoder() {
    return edges.latest();
  }

  /** A node's word that the products do not decode counts only once it has been tested here. */
  void decoded(Node node, Decoded reply) {
    if (over || !edges.accepts(node, reply)) {
      return;
    }
    if (reply.hasY()) {
      batch.took(BatchPath.DECODED_ON_A_NODE);
      LinkTimes link = node.linkTimes(batch.id());
      check(
          () -> unpack(reply.getY()),
          new Source(node, reply.getAlgorithm(), link.decodeNanos() + link.decodedNanos()));
    } else {
      deniers.add(node);
      here();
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
    long readyNanos = batch.events().nanos();
    int rows = model.design().rows();
    compute(
        batch.copyingNanos(rows) + checkNanos(model.scaling().cols() + (long) rows),
        () ->
            Optional.ofNullable(answers.get())
                .filter(y -> model.answerCheck().accepts(batch.x(), y)),
        right -> {
          batch.services().meters().checked(batch.events().nanos() - readyNanos);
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
    batch.took(BatchPath.DECODER_WAS_WRONG);
    batch.blame(decoder, "decoded wrongly");
  }

  /** Checks every node's products, and goes on only if all are right. */
  private void audit(Runnable ifClean) {
    long start = batch.events().nanos();
    long rows = batch.received().totalRows();
    long xEntries = (long) model.design().edges() * model.scaling().cols();
    batch
        .tasks()
        .runToEnd(
            batch.copyingNanos(rows) + checkNanos(xEntries + rows),
            batch.received().audit(),
            guilty -> {
              batch.services().meters().checked(batch.events().nanos() - start);
              for (int node : guilty) {
                batch.took(BatchPath.PRODUCTS_WERE_WRONG);
                batch.blame(batch.node(node), "sent wrong products");
              }
              if (guilty.isEmpty() && !over) {
                ifClean.run();
              }
            });
  }

  private <T> void compute(long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    batch.tasks().run(estimatedNanos, calculation, unlessOver(then));
  }

  /** For a calculation that needs memory beyond the batch's own. */
  private <T> void computeWithin(
      long bytes, long estimatedNanos, Supplier<T> calculation, Consumer<T> then) {
    DecodingMemory memory = batch.services().decodingMemory();
    memory.reserve(
        bytes,
        () -> !over,
        reserved -> {
          if (reserved) {
            batch
                .tasks()
                .run(estimatedNanos, calculation, () -> memory.release(bytes), unlessOver(then));
          } else if (edges.mayReply()) {
            // A slow decoder is better than none, for as long as it lives.
            decodingHere = false;
            retry.cancel();
            retry = batch.events().after(RETRY_NANOS, this::here);
          } else {
            batch.took(BatchPath.NO_MEMORY_TO_DECODE);
            finish(new Failed(symbols, bytes));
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
    // Unmasking copies and multiplies each of the Z + 1 products.
    long passes = 1 + 2L * model.design().privacy();
    return batch.copyingNanos(passes * symbols * model.design().code().symbolRows());
  }

  private long checkNanos(long entries) {
    return Effort.check(
        model.arithmetic(), (int) Math.min(Integer.MAX_VALUE, entries), batch.vectors());
  }

  private void succeed(Matrix values, Source source, long readyNanos) {
    finish(new Good(values, runs, source, startNanos, readyNanos, batch.events().nanos()));
    for (Node denier : deniers) {
      batch.took(BatchPath.DECODER_DENIED_FALSELY);
      batch.blame(denier, "failed to decode");
    }
  }

  private void finish(AttemptResult result) {
    batch
        .events()
        .post(
            () -> {
              if (!over) {
                cancel();
                report.accept(result);
              }
            });
  }

  void cancel() {
    over = true;
    retry.cancel();
    edges.cancel();
  }
}
