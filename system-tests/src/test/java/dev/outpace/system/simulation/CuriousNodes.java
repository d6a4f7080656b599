package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Watches all that the nodes are sent, and fails at whatever a private model must not send. */
final class CuriousNodes {
  private record Holder(long batch, int node) {}

  private final Timeline time;
  private final List<Sample> samples;
  private final Map<Holder, Packed> shares = new HashMap<>();
  private final Map<Packed, Holder> holders = new HashMap<>();
  private final Map<Long, Long> firstShareNanos = new HashMap<>();

  /** Orders that brought a share which the node had been sent before. */
  int repeatedShares;

  CuriousNodes(Timeline time, List<Sample> samples) {
    this.time = time;
    this.samples = samples;
  }

  /** {@code bornNanos} is when the process that gets the message was started. */
  void saw(int node, long bornNanos, ToEdge message) {
    if (message.hasDecode()) {
      assertThat(model(message.getDecode().getVersion()).design().privacy())
          .as("the privacy of a model that a node is to decode")
          .isZero();
    }
    Work work = message.getWork();
    if (!work.hasX() || model(work.getVersion()).design().privacy() == 0) {
      return;
    }
    Holder holder = new Holder(work.getBatch(), node);
    repeatedShares += shares.containsKey(holder) ? 1 : 0;
    assertThat(shares.computeIfAbsent(holder, unused -> work.getX()))
        .as("a second share of one batch")
        .isEqualTo(work.getX());
    assertThat(bornNanos)
        .as("the start of a process, which may have been another node of this batch")
        .isLessThanOrEqualTo(
            firstShareNanos.computeIfAbsent(work.getBatch(), unused -> time.now()));
    // A share of a few bits may come again by chance.
    if (model(work.getVersion()).arithmetic() == Arithmetic.PRIME) {
      assertThat(holders.computeIfAbsent(work.getX(), unused -> holder))
          .as("a share that has been sent before")
          .isEqualTo(holder);
    }
  }

  private Model model(long version) {
    return samples.get((int) version - 1).model();
  }
}
