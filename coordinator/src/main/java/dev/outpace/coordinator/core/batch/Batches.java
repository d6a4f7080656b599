package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Report;
import dev.outpace.v1.Terms;
import dev.outpace.v1.ToEdge;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;

/** The batches in flight, and which of them each message from a node belongs to. */
public final class Batches {
  private static final int MOST = 256;

  /** Times taken at one pace say nothing about another. */
  private record Paced(List<Double> productNanos, HeadTimes times) {}

  private final Shared shared;
  private final Emulator emulator;
  private final Map<Long, Batch> active = new LinkedHashMap<>();
  private final Map<Model, Paced> headTimes = new WeakHashMap<>();
  private long nextId;

  public Batches(Shared shared, Emulator emulator, long firstId) {
    this.shared = shared;
    this.emulator = emulator;
    this.nextId = firstId;
  }

  public void launch(List<Request> requests) {
    if (active.size() >= MOST) {
      shared.meters().refused.increment(requests.size());
      requests.forEach(
          request ->
              request.answer(Request.failure(Admission.overloaded(MOST + " batches").status())));
      return;
    }
    Model model = requests.get(0).model;
    Terms terms = requests.get(0).terms;
    Emulation emulation =
        terms.hasEmulation()
            ? terms.getEmulation()
            : emulator.next(model, requests.stream().mapToInt(request -> request.x.rows()).sum());
    long id = nextId++;
    Batch batch =
        new Batch(
            shared, id, requests, emulation, times(model, emulation), () -> active.remove(id));
    active.put(id, batch);
    for (Request request : requests) {
      request.batch = batch;
    }
    batch.start();
  }

  private HeadTimes times(Model model, Emulation emulation) {
    Paced paced = headTimes.get(model);
    if (paced == null || !paced.productNanos().equals(emulation.getProductNanosList())) {
      paced = new Paced(emulation.getProductNanosList(), new HeadTimes());
      headTimes.put(model, paced);
    }
    return paced.times();
  }

  public void result(Node node, FromEdge message) {
    if (message.hasProducts()) {
      Batch batch = active.get(message.getProducts().getBatch());
      if (batch == null || !batch.products(node, message.getProducts())) {
        shared.meters().late.increment(Math.max(0, message.getProducts().getProducts().getCols()));
      }
    } else {
      Batch batch = active.get(message.getDecoded().getBatch());
      if (batch != null) {
        batch.decoded(node, message.getDecoded());
      }
    }
  }

  /** Makes the node's jobs match the batches, whatever was lost on the way. */
  public void reconcile(Node node, Report report) {
    Map<Long, JobState> unwanted = new HashMap<>();
    report.getJobsList().forEach(job -> unwanted.put(job.getBatch(), job));
    active.forEach(
        (id, batch) -> {
          if (batch.reconcile(node, report.getSequence(), unwanted.get(id))) {
            unwanted.remove(id);
          }
        });
    unwanted.keySet().forEach(id -> node.send(ToEdge.newBuilder().setStop(id).build()));
  }

  public void forEach(Consumer<Batch> action) {
    List.copyOf(active.values()).forEach(action);
  }
}
