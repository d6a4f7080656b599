package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.replicas.CoordinatorState;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.CoordinatorStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes the coordinators' states on to the log, the metrics and the health checks. */
final class GroupMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(GroupMonitor.class);
  private static final long TICK_NANOS = 50_000_000;

  private final Loop loop;
  private final CoordinatorCore core;
  private final Replica replica;
  private final Consumer<Boolean> fitness;
  private volatile List<CoordinatorStatus> statuses;
  private volatile boolean serves;

  GroupMonitor(
      Loop loop,
      CoordinatorCore core,
      Replica replica,
      CoordinatorGroup group,
      MeterRegistry registry,
      Consumer<Boolean> fitness) {
    this.loop = loop;
    this.core = core;
    this.replica = replica;
    this.fitness = fitness;
    statuses = Collections.nCopies(group.size(), CoordinatorStatus.getDefaultInstance());
    for (int index = 0; index < statuses.size(); index++) {
      register(index, registry);
    }
  }

  private void register(int index, MeterRegistry registry) {
    String name = NodeNames.coordinator(index);
    for (CoordinatorState state : CoordinatorState.values()) {
      Gauge.builder(
              "outpace.coordinator.state",
              () -> statuses.get(index).getState().equals(state.label()) ? 1 : 0)
          .description("1 for the state that a coordinator is in, as this one sees it")
          .tags("coordinator", name, "state", state.label())
          .register(registry);
    }
    Gauge.builder("outpace.catalogue.revision", () -> statuses.get(index).getCatalogue())
        .description("The revision of the catalogue that a coordinator was last known to have")
        .tag("coordinator", name)
        .register(registry);
  }

  /** Looks now, and goes on looking. For the loop's thread. */
  void tick() {
    List<CoordinatorStatus> now = replica.statuses();
    for (int index = 0; index < now.size(); index++) {
      CoordinatorStatus status = now.get(index);
      CoordinatorStatus before = statuses.get(index);
      if (!status.getState().equals(before.getState())
          || !status.getDetail().equals(before.getDetail())) {
        String detail = status.getDetail().isEmpty() ? "" : ": " + status.getDetail();
        LOG.info("{} is {}{}", status.getId(), status.getState(), detail);
      }
    }
    statuses = now;
    serves = replica.serves();
    // Clients of a lone coordinator have nowhere better to go, and it can tell them what is wrong.
    fitness.accept(serves && (now.size() == 1 || core.hearsNodes()));
    loop.after(TICK_NANOS, this::tick);
  }

  /** For any thread. */
  boolean serves() {
    return serves;
  }
}
