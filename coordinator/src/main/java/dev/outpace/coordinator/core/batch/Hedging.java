package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Members;
import dev.outpace.runtime.loop.Loop;
import java.util.BitSet;

/** When one batch releases the held-back tails of the queues. Without a hedge it does nothing. */
final class Hedging {
  private final Loop loop;
  private final Model model;
  private final HeadTimes times;
  private final BitSet unfinished = new BitSet();
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean due;

  Hedging(Loop loop, Model model, HeadTimes times) {
    this.loop = loop;
    this.model = model;
    this.times = times;
  }

  void start(Runnable whenDue) {
    Hedge hedge = model.design.hedge();
    if (hedge != null) {
      unfinished.set(0, model.design.edges());
      timer =
          loop.after(
              hedge.afterNanos() > 0 ? hedge.afterNanos() : times.percentile95(),
              () -> {
                due = true;
                whenDue.run();
              });
    }
  }

  /** A node that is known to be gone is not waited for. */
  boolean due(Members members) {
    for (int node = unfinished.nextSetBit(0); node >= 0; node = unfinished.nextSetBit(node + 1)) {
      due |= !members.all.get(node).serves(model.version());
    }
    return due;
  }

  void arrived(int node, int rows, long elapsedNanos) {
    if (rows >= model.headRows(node) && unfinished.get(node)) {
      unfinished.clear(node);
      times.record(elapsedNanos);
    }
  }

  void end(long elapsedNanos) {
    timer.cancel();
    for (int left = unfinished.cardinality(); left > 0; left--) {
      times.record(elapsedNanos);
    }
  }
}
