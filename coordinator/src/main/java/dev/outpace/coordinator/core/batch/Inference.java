package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.faults.DecoderTraps;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Description;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.NodeTrace;
import dev.outpace.v1.Query;
import dev.outpace.v1.Report;
import dev.outpace.v1.Trace;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Serves queries: it admits them, batches them, and takes each batch through its phases. */
public final class Inference {
  /**
   * How queries are batched.
   *
   * @param batchVectors u of Section II
   * @param firstBatch different for each start, so that no batch id comes twice
   */
  public record Options(int batchVectors, long windowNanos, long firstBatch, Emulator emulator) {}

  private final int batchVectors;
  private final CoordinatorMeters meters;
  private final Batches batches;
  private final Admission admission;

  /** {@code blame} quarantines a node, given what it did. */
  public Inference(
      Loop loop,
      Options options,
      Members members,
      Catalog catalog,
      CoordinatorMeters meters,
      DecoderTraps traps,
      BiConsumer<Node, String> blame) {
    this.meters = meters;
    batchVectors = options.batchVectors();
    Stops stops = new Stops();
    DecodingMemory decodingMemory =
        new DecodingMemory(loop, catalog.memory(), stops::batchesInFlight);
    Shared shared =
        new Shared(loop, members, meters, blame, traps, new Downlink(loop), stops, decodingMemory);
    batches = new Batches(shared, options.emulator(), options.firstBatch());
    Batcher batcher = new Batcher(loop, batchVectors, options.windowNanos(), batches::launch);
    admission = new Admission(shared, catalog, catalog.memory(), batcher);
  }

  /** Replies exactly once, unless the request is cancelled. Empty if it has replied already. */
  public Optional<Request> submit(Query query, Consumer<Answer> reply) {
    if (query.getTerms().getEcho()) {
      reply.accept(echo(query));
      return Optional.empty();
    }
    try {
      Request request = admission.admit(query, reply);
      return request.ended() ? Optional.empty() : Optional.of(request);
    } catch (Refusal refusal) {
      meters.ended(CoordinatorMeters.Outcome.REFUSED, 1);
      reply.accept(Request.failure(refusal.status()).setId(query.getId()).build());
      return Optional.empty();
    }
  }

  /** Has every part that a real answer has. */
  private static Answer echo(Query query) {
    NodeTrace node = NodeTrace.newBuilder().setRows(1).setLastNanos(1).build();
    return Answer.newBuilder()
        .setId(query.getId())
        .setY(query.getX())
        .setTrace(Trace.newBuilder().setVectors(query.getX().getRows()).addNodes(node))
        .build();
  }

  /** What a client must know to size and pace its queries, by the memory that there is now. */
  public Description describe(Model model) {
    Capacity capacity = admission.capacity(model);
    return Description.newBuilder()
        .setManifest(model.manifest())
        .setMaxVectors(capacity.widest())
        .setBatchVectors(Math.min(batchVectors, capacity.widest()))
        .setVectorsInFlight(capacity.inFlight())
        .build();
  }

  /** Ends the requests for versions that have lost their names. */
  public void abortOutdated() {
    admission.abortOutdated();
  }

  /** Whether no request is left, nor a task of one. */
  public boolean idle() {
    return admission.idle();
  }

  /** Takes a node's products, or its decoded answer. */
  public void result(Node node, FromEdge message) {
    batches.result(node, message);
  }

  /** Repairs what the node's report shows to have been lost. */
  public void reconcile(Node node, Report report) {
    batches.reconcile(node, report);
  }

  /** The node has dropped all its work, as it does when its stream ends. */
  public void lost(Node node) {
    batches.forEach(batch -> batch.lost(node));
  }

  /** Forgets a guilty node's products. Follow it with {@link #review}, in a later turn. */
  public void distrust(Node node) {
    batches.forEach(batch -> batch.distrust(node));
  }

  /** Lets everything that waits on nodes or memory look at them again. */
  public void review() {
    batches.forEach(Batch::advance);
    admission.review();
  }
}
