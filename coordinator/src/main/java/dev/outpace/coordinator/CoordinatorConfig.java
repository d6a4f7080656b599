package dev.outpace.coordinator;

import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.replication.CoordinatorGroup;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import java.nio.file.Path;
import java.util.List;

/**
 * What a coordinator is started with.
 *
 * @param listen with port 0, the port of the last run if it is free, and else any
 * @param advertise the host that goes into the cluster folder's address file
 * @param tls whether to serve the certificate in {@code credentials}
 * @param users u of Section II, which models are planned for
 * @param links one for each node, or none; for the batches that name none of their own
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
    Batching batching,
    Delays delays,
    boolean paced,
    long seed,
    List<Link> links,
    CoordinatorGroup group) {

  /** Draws the next delays for each batch that brings none of its own. */
  Emulator emulator() {
    List<EmulatedLink> packedLinks =
        Link.resized(links, Limits.EDGES).stream().map(Emulations::pack).toList();
    return new Emulator() {
      private long batches;

      @Override
      public Emulation next(Model model, int vectors) {
        Setting setting =
            Setting.PAPER
                .withCols(model.scaling().cols())
                .withUsers(vectors)
                .withArithmetic(model.arithmetic());
        return Emulations.of(setting, delays.nanos(seed, batches++, model.design().edges()), paced);
      }

      @Override
      public List<EmulatedLink> links() {
        return packedLinks;
      }
    };
  }
}
