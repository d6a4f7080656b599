package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.faults.DecoderTraps;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Description;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Query;
import dev.outpace.v1.Report;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Serves queries: it admits them, batches them, and takes each batch to its answer. Whatever a
 * method is told becomes an event of one {@link EventQueue}.
 */
public final class Inference {
  /**
   * How queries are batched.
   *
   * @param firstBatch different for each start, so that no batch id comes twice
   */
  public record Options(Batching batching, long firstBatch, Emulator emulator, BatchRules rules) {}

  private final Batching batching;
  private final CoordinatorMeters meters;
  private final EventQueue events;
  private final Batches batches;
  private final Admission admission;
  private long submitted;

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
    batching = options.batching();
    events = new EventQueue(loop);
    DecodingMemory decodingMemory =
        new DecodingMemory(events, catalog.memory(), this::batchesInFlight);
    CoreServices services =
        new CoreServices(
            events,
            options.rules(),
            members,
            meters,
            blame,
            traps,
            new Downlink(events),
            decodingMemory);
    batches = new Batches(services, options.emulator(), options.firstBatch());
    Batcher batcher = new Batcher(events, batching, batches::launch);
    admission = new Admission(services, catalog, catalog.memory(), batcher);
  }

  private int batchesInFlight() {
    return batches.inFlight();
  }

  /** Replies exactly once, unless the request is cancelled. Empty if it has replied already. */
  public Optional<Request> submit(Query query, Recipient reply) {
    submitted++;
    try {
      Request request = events.call(() -> admission.admit(query, reply));
      return request.ended() ? Optional.empty() : Optional.of(request);
    } catch (Refusal refusal) {
      meters.ended(CoordinatorMeters.Outcome.REFUSED, 1);
      reply.accept(Request.failure(refusal.status()).setId(query.getId()).build());
      return Optional.empty();
    }
  }

  /** What a client must know to size and pace its queries, by the memory that there is now. */
  public Description describe(Model model) {
    Capacity capacity = admission.capacity(model);
    return Description.newBuilder()
        .setManifest(model.manifest())
        .setMaxVectors(capacity.widest())
        .setBatchVectors(Math.min(batching.width(model), capacity.widest()))
        .setVectorsInFlight(capacity.inFlight())
        .build();
  }

  /** The queries since the start. */
  public long submitted() {
    return submitted;
  }

  /** Whether no request is left, nor a task of one. */
  public boolean idle() {
    return admission.idle();
  }

  /** Takes a node's products, or its decoded answer. */
  public void result(Node node, FromEdge message) {
    events.post(() -> batches.result(node, message));
  }

  /** Repairs what the node's report shows to have been lost. */
  public void reconcile(Node node, Report report) {
    events.post(() -> batches.reconcile(node, report));
  }

  /** The node has dropped all its work, as it does when its stream ends. */
  public void lost(Node node) {
    events.post(() -> batches.forEach(batch -> batch.lost(node)));
  }

  /** Forgets a guilty node's products. Follow it with {@link #review}. */
  public void distrust(Node node) {
    events.post(() -> batches.forEach(batch -> batch.distrust(node)));
  }

  /** Lets everything that waits on nodes or memory look at them again. */
  public void review() {
    events.post(() -> batches.forEach(Batch::decide));
    events.post(admission::review);
  }
}
