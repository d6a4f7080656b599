package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Packed;
import io.grpc.Status;
import java.util.List;

/** What makes a query wrong, whatever else is in flight. Each check throws a {@link Refusal}. */
final class QueryChecks {
  static final long LONGEST_NANOS = Limits.LONGEST_NANOS;

  private QueryChecks() {}

  static void checkShape(Model model, Packed x) {
    if (x.getCols() != model.scaling().cols()) {
      throw Refusal.invalid(
          "The vector has %d values, but '%s' has %d columns; give one value for each column."
              .formatted(x.getCols(), model.name(), model.scaling().cols()));
    }
    if (x.getRows() < 1 || x.getRows() > model.maxVectors()) {
      throw Refusal.invalid(
          "The query holds %d vectors; send from 1 to %d at once."
              .formatted(x.getRows(), model.maxVectors()));
    }
    if (x.getEntries().size() != model.arithmetic().byteSize(x.getRows(), x.getCols())) {
      throw malformed(
          "%d bytes do not hold a %d x %d matrix"
              .formatted(x.getEntries().size(), x.getRows(), x.getCols()));
    }
  }

  static Refusal malformed(String how) {
    return Refusal.invalid("The query is malformed (" + how + "); check the client.");
  }

  static void checkEmulation(Model model, Emulation emulation) {
    int edges = model.design().edges();
    int nodes = emulation.getDelayNanosCount();
    boolean valid =
        nodes == emulation.getProductNanosCount()
            && covers(nodes, edges)
            && plausible(emulation.getTransmissionNanos() * model.design().rows());
    for (int node = 0; valid && node < nodes; node++) {
      int rows = node < edges ? model.queueRows(node) : 1;
      valid =
          plausible((double) emulation.getDelayNanos(node))
              && plausible(emulation.getProductNanos(node) * rows);
    }
    if (!valid) {
      throw Refusal.invalid(
          "The emulation is malformed; give each of the %d nodes, and at most %d, a delay and a pace, of 0 or more and under a day."
              .formatted(edges, Limits.EDGES));
    }
    checkLinks(emulation.getLinksList(), edges);
  }

  private static void checkLinks(List<EmulatedLink> links, int edges) {
    boolean valid = covers(links.size(), edges);
    for (EmulatedLink link : links) {
      valid &=
          (link.getBitsPerSecond() == 0 || link.getBitsPerSecond() >= 1)
              && plausible((double) link.getDelayNanos());
    }
    if (!valid) {
      throw Refusal.invalid(
          "The emulated links are malformed; give each of the %d nodes, and at most %d, a bit a second or more, and a delay of 0 or more and under a day."
              .formatted(edges, Limits.EDGES));
    }
  }

  /** A query that is merely too wide for today's memory was sized by an outdated description. */
  static void checkFit(Model model, int vectors, Capacity capacity, MemoryBudget memory) {
    if (capacity.alone() == 0) {
      throw new Refusal(
          Status.Code.RESOURCE_EXHAUSTED,
          "One vector of '%s' needs %d MiB on the coordinator, whose models leave %d MiB; drop a model, or raise -Xmx in OUTPACE_COORDINATOR_JAVA_OPTS."
              .formatted(
                  model.name(), (model.onCoordinator().bytes(1) >> 20) + 1, memory.room() >> 20));
    }
    if (vectors > capacity.alone()) {
      throw new Refusal(
          Status.Code.ABORTED,
          "The cluster now has memory for %d vectors of '%s' in a query, not %d; send fewer in each."
              .formatted(capacity.widest(), model.name(), vectors));
    }
  }

  /** A list may be longer than the model needs, since the cluster may have more nodes. */
  private static boolean covers(int entries, int edges) {
    return entries == 0 || (entries >= edges && entries <= Limits.EDGES);
  }

  private static boolean plausible(double nanos) {
    return nanos >= 0 && nanos <= LONGEST_NANOS;
  }
}
