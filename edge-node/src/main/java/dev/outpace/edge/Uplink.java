package dev.outpace.edge;

import dev.outpace.runtime.link.Conduit;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.JobState;
import dev.outpace.v1.ToEdge;

/** The stream to one coordinator, and the orders that came on it. Batch ids count per stream. */
final class Uplink {
  /** Two heartbeats have been missed. */
  private static final long SILENT_NANOS = 600_000_000;

  final int coordinator;
  final Conduit<FromEdge, ToEdge> conduit;
  final Orders orders;
  long heardNanos;
  long lastPing;

  /** Of the latest ping: the cluster's coordinators, and whether it said what to hold. */
  int coordinators;

  boolean sure;

  Uplink(int coordinator, Session session, Orders orders) {
    this.coordinator = coordinator;
    this.conduit = session.conduit();
    this.orders = orders;
    heardNanos = session.loop().nanos();
  }

  boolean silent(long nowNanos) {
    return nowNanos - heardNanos > SILENT_NANOS;
  }

  /** Ends the jobs whose products have all left. Should some be lost, they are ordered again. */
  void endFinishedJobs() {
    for (JobState job : orders.states()) {
      if (job.getSentRows() == job.getLimitRows()) {
        orders.stop(job.getBatch());
      }
    }
  }
}
