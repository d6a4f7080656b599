package dev.outpace.coordinator;

import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Setting;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.wire.Emulations;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What a coordinator is started with.
 *
 * @param listen with port 0, the port of the last run if it is free, and else any
 * @param advertise the host that goes into the cluster folder's address file
 * @param tls whether to serve the certificate in {@code credentials}
 * @param users the paper's u
 */
public record CoordinatorConfig(
    Path dir,
    Credentials credentials,
    boolean tls,
    Address listen,
    String advertise,
    Address metricsListen,
    int edges,
    int users,
    Duration window,
    Delays delays,
    boolean paced,
    long seed) {

  /** Draws the next delays for each batch that brings none of its own. */
  Emulator emulator() {
    AtomicLong batches = new AtomicLong();
    return (model, vectors) -> {
      Setting setting =
          Setting.PAPER
              .withCols(model.scaling().cols())
              .withUsers(vectors)
              .withArithmetic(model.scaling().field().arithmetic());
      return Emulations.of(
          setting, delays.nanos(seed, batches.getAndIncrement(), model.design().edges()), paced);
    };
  }
}
