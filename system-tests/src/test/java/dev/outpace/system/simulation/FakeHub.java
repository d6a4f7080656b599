package dev.outpace.system.simulation;

import dev.outpace.coding.policy.Policies;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.core.batch.Emulator;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;

/** The real coordinator core in a process, as nodes and users see it. */
abstract class FakeHub {
  static final int BATCH_VECTORS = 3;

  final Timeline time;
  BatchRules rules = BatchRules.usual(Policies.ALL);
  FakeProcess process;
  CoordinatorCore core;

  FakeHub(Timeline time) {
    this.time = time;
  }

  /** A version that it serves. */
  abstract Sample current();

  boolean alive() {
    return process != null && process.alive();
  }

  /** Begins a new life, with a core that has not started. */
  void boot(int edges) {
    process = new FakeProcess(time);
    Batching batching =
        time.random.nextBoolean()
            ? Batching.EAGER
            : Batching.fixed(BATCH_VECTORS, 2 * Timeline.MILLI);
    core =
        new CoordinatorCore(
            process,
            new CoordinatorCore.Options(
                edges, batching, 1 << 30, time.random.nextLong(), Emulator.NONE, rules),
            new CompositeMeterRegistry());
  }
}
