package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Report;
import dev.outpace.v1.Terms;
import dev.outpace.v1.ToEdge;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The batches in flight, and which of them each message from a node belongs to. */
final class Batches {
  private final CoreServices services;
  private final Emulator emulator;
  private final Map<Long, Batch> active = new LinkedHashMap<>();
  private final SeriesMemory series = new SeriesMemory();
  private long nextId;

  /** Those that are active, and those whose vectors are being stacked. */
  private int launched;

  Batches(CoreServices services, Emulator emulator, long firstId) {
    this.services = services;
    this.emulator = emulator;
    this.nextId = firstId;
  }

  /** The requests' memory stays reserved until the batch and all its tasks have ended. */
  void launch(List<Request> requests, Runnable onEnd) {
    if (launched >= Limits.BATCHES_IN_FLIGHT) {
      services.meters().ended(CoordinatorMeters.Outcome.REFUSED, requests.size());
      Status full = Admission.overloaded(Limits.BATCHES_IN_FLIGHT + " batches").status();
      requests.forEach(request -> request.fail(full));
      services.events().post(onEnd);
      return;
    }
    List<BatchVectors> parts = new ArrayList<>(requests.size());
    for (Request request : requests) {
      parts.add(request.takeVectors());
    }
    prepare(requests, parts, onEnd);
  }

  private record Prepared(BatchVectors x, NodeInputs inputs) {}

  private void prepare(List<Request> requests, List<BatchVectors> parts, Runnable onEnd) {
    launched++;
    int vectors = 0;
    for (Request request : requests) {
      request.retain();
      request.joined(null);
      vectors += request.vectors();
    }
    Model model = requests.get(0).model();
    BatchTasks tasks = new BatchTasks(services.events(), () -> requests.forEach(Request::release));
    tasks.run(
        BatchVectors.stackingNanos(parts) + NodeInputs.nanos(model, vectors),
        () -> {
          BatchVectors x = BatchVectors.stack(parts);
          return new Prepared(x, new NodeInputs(model, x, services.rules().masks()));
        },
        prepared -> start(requests, prepared.x(), prepared.inputs(), tasks, onEnd));
  }

  private void start(
      List<Request> requests, BatchVectors x, NodeInputs inputs, BatchTasks tasks, Runnable onEnd) {
    if (allEnded(requests)) {
      launched--;
      tasks.close();
      onEnd.run();
      return;
    }
    Model model = requests.get(0).model();
    Terms terms = requests.get(0).terms();
    Policy asked =
        terms.getPolicy().isEmpty() ? services.rules().policy() : Policies.named(terms.getPolicy());
    long id = nextId++;
    BatchContext context =
        new BatchContext(
            services,
            id,
            model,
            terms,
            Policies.of(model.design().schedule(), asked),
            emulator.of(model, terms, x.matrix().rows()),
            x.matrix(),
            ShareHolders.now(model, services.members()),
            services.events().nanos(),
            new ReceivedProducts(model, inputs, x.matrix().rows()),
            tasks);
    Batch batch =
        new Batch(
            context,
            inputs,
            requests,
            series.of(context),
            () -> ended(id, onEnd),
            () -> prepare(requests, List.of(x), () -> {}));
    active.put(id, batch);
    batch.decide();
  }

  private static boolean allEnded(List<Request> requests) {
    for (Request request : requests) {
      if (!request.ended()) {
        return false;
      }
    }
    return true;
  }

  private void ended(long id, Runnable onEnd) {
    active.remove(id);
    launched--;
    // The stops of this batch go first, so that the next finds the nodes free.
    services.events().post(() -> services.events().afterEvents(onEnd));
  }

  int inFlight() {
    return active.size();
  }

  void result(Node node, FromEdge message) {
    if (message.hasProducts()) {
      int rows = Math.max(0, message.getProducts().getProducts().getCols());
      node.lateness.arrived(message.getProducts().getBatch(), rows);
      Batch batch = active.get(message.getProducts().getBatch());
      if (batch == null || !batch.products(node, message.getProducts())) {
        services.meters().late(rows);
      }
    } else {
      Batch batch = active.get(message.getDecoded().getBatch());
      if (batch != null) {
        batch.decoded(node, message.getDecoded());
      }
    }
  }

  /** Makes the node's jobs match the batches, whatever was lost on the way. */
  void reconcile(Node node, Report report) {
    Map<Long, JobState> unwanted = new HashMap<>();
    report.getJobsList().forEach(job -> unwanted.put(job.getBatch(), job));
    active.forEach(
        (id, batch) -> {
          if (batch.reconcile(node, unwanted.get(id))) {
            unwanted.remove(id);
          }
        });
    unwanted.keySet().forEach(id -> node.send(ToEdge.newBuilder().setStop(id).build()));
  }

  void forEach(Consumer<Batch> action) {
    active.values().forEach(action);
  }
}
