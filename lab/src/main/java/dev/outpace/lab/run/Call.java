package dev.outpace.lab.run;

import dev.outpace.v1.Emulation;
import org.jspecify.annotations.Nullable;

/**
 * A request that is about to be sent.
 *
 * @param request from 1
 */
record Call(Arm arm, long request, Emulation emulation) {
  long[] delayNanos() {
    return emulation.getDelayNanosList().stream().mapToLong(nanos -> nanos).toArray();
  }

  /** Hands out the requests of a run. */
  @FunctionalInterface
  interface Source {
    /** The request to send this long after the start, or null to end the run. */
    @Nullable Call next(long elapsedNanos);
  }
}
