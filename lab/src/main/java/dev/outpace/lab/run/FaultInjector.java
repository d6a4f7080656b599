package dev.outpace.lab.run;

import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.deploy.FaultTarget;
import dev.outpace.lab.experiment.FaultPlan;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Variant;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies a fault schedule on a thread of its own, from its creation until it is closed. Steps keep
 * their order even when they run late, and a fault lasts as long as it should.
 */
final class FaultInjector implements AutoCloseable {
  private static final Duration DECODER_PATIENCE = Duration.ofSeconds(5);
  private static final Duration RECOVERY = Duration.ofSeconds(30);

  /** {@code planned} orders the steps; {@code dueNanos} is when one is taken at the earliest. */
  private record Step(FaultPlan.Timed planned, long dueNanos) {}

  private final Cluster cluster;
  private final long originNanos;
  private final @Nullable Variant variant;
  private final Consumer<RunRecord.Fault> log;
  private final Queue<Step> steps =
      new PriorityQueue<>(Comparator.comparing(step -> step.planned().at()));
  private final Set<String> down = new HashSet<>();
  private final CompletableFuture<Boolean> closing = new CompletableFuture<>();
  private final CompletableFuture<Void> finished;

  /** The log's times count from {@code originNanos}, and the schedule's from now. */
  FaultInjector(
      Cluster cluster,
      List<FaultPlan.Timed> schedule,
      long originNanos,
      @Nullable Variant variant,
      Consumer<RunRecord.Fault> log) {
    this.cluster = cluster;
    this.originNanos = originNanos;
    this.variant = variant;
    this.log = log;
    long now = System.nanoTime();
    for (FaultPlan.Timed fault : schedule) {
      // A nanosecond each keeps faults of one time in the order in which they were written.
      Duration at = fault.at().plusNanos(steps.size());
      steps.add(
          new Step(new FaultPlan.Timed(at, fault.spec(), fault.lasting()), now + at.toNanos()));
    }
    finished = CompletableFuture.runAsync(this::run, task -> new Thread(task, "faults").start());
  }

  private void run() {
    boolean coordinatorStarting = false;
    for (Step step = steps.poll(); step != null; step = steps.poll()) {
      FaultSpec spec = step.planned().spec();
      boolean repair =
          spec.kind() == Kind.HEAL || (spec.kind() == Kind.RESTART && down.contains(spec.node()));
      long left = step.dueNanos() - System.nanoTime();
      boolean over = closing.copy().completeOnTimeout(false, left, TimeUnit.NANOSECONDS).join();
      long beganNanos = System.nanoTime();
      if (over) {
        record(
            spec.kind(),
            spec.node(),
            List.of(),
            repair,
            beganNanos,
            "The requests ended before its time.");
        continue;
      }
      try {
        if (coordinatorStarting && needsRecovery(spec)) {
          var unused = cluster.awaitRecovery(RECOVERY);
          coordinatorStarting = false;
          beganNanos = System.nanoTime();
        }
        FaultTarget target =
            cluster.apply(
                spec.withPatience(spec.kind() == Kind.HEAL ? RECOVERY : DECODER_PATIENCE));
        String hit = target.node();
        String shown = hit.equals(spec.node()) ? hit : hit + " (" + spec.node() + ")";
        record(spec.kind(), shown, target.nodes(), repair, beganNanos, null);
        coordinatorStarting |= track(spec.kind(), target);
        scheduleHealing(step.planned(), hit);
      } catch (IOException | RuntimeException e) {
        record(
            spec.kind(),
            spec.node(),
            List.of(),
            repair,
            beganNanos,
            String.valueOf(e.getMessage()));
      }
    }
  }

  /**
   * Whether a step must wait for a coordinator that is coming back: it needs one to carry it out,
   * or it would leave two of them out at once.
   */
  private boolean needsRecovery(FaultSpec spec) throws IOException {
    return spec.node().equals(FaultSpec.DECODER)
        || (spec.kind() != Kind.HEAL
            && (!spec.kind().hitsProcess() || cluster.coordinators().names().size() > 1));
  }

  /** Notes which nodes are down, and returns whether a coordinator may have been started. */
  private boolean track(Kind kind, FaultTarget target) {
    String node = target.node();
    boolean back = kind == Kind.HEAL || kind.restarts();
    if (kind == Kind.KILL || kind == Kind.PAUSE) {
      down.add(node);
      down.addAll(target.bystanders());
    } else if (back) {
      down.removeIf(each -> target.nodes().contains(each) || node.equals(FaultSpec.ALL));
    }
    return back && (NodeNames.isCoordinator(node) || node.equals(FaultSpec.ALL));
  }

  private void scheduleHealing(FaultPlan.Timed fault, String node) {
    Duration lasting = fault.lasting();
    if (lasting != null) {
      FaultPlan.Timed heal = new FaultPlan.Timed(fault.end(), FaultSpec.of(Kind.HEAL, node), null);
      steps.add(new Step(heal, System.nanoTime() + lasting.toNanos()));
    }
  }

  private void record(
      Kind kind,
      String node,
      List<String> nodes,
      boolean repair,
      long beganNanos,
      @Nullable String failure) {
    log.accept(
        new RunRecord.Fault(
            Outcome.millis(beganNanos - originNanos),
            Outcome.millis(System.nanoTime() - originNanos),
            kind.label(),
            node,
            nodes,
            repair,
            variant,
            failure == null,
            failure == null ? "applied" : failure));
  }

  /** Ends the schedule and every fault, and waits for the nodes. */
  @Override
  public void close() throws IOException {
    closing.complete(true);
    finished.join();
    var unused = cluster.apply(FaultSpec.of(Kind.HEAL, FaultSpec.ALL));
    cluster.requireRecovery(RECOVERY);
  }
}
