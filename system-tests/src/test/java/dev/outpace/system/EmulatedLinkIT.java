package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Requests that give up on a very slow emulated link leave the cluster as it was. */
@Tag("slow")
class EmulatedLinkIT {
  /** One vector is 2 MB. */
  private static final Weights WIDE = new Weights(Field.INT, 2, 500_000, 1);

  @Test
  void requestsThatTimedOutHoldNeitherTheLinksNorTheHeap(@TempDir Path dir) throws IOException {
    Outpace.run(
            Outpace.command("cluster", "up", "--edges", 2, "--link", "1ms", "--dir", dir),
            Map.of("OUTPACE_COORDINATOR_JAVA_OPTS", "-Xmx128m"))
        .ok();
    try (Outpace.Running running = new Outpace.Running(dir);
        Cluster cluster = Cluster.at(Endpoint.of(running.dir()))) {
      Live live = new Live(cluster);
      RemoteModel model = live.load("wide", WIDE, "uncoded");
      var x = model.arithmetic().zeros(1, WIDE.cols());
      Link tenMinutes = Link.parse("10s").stretched(60);
      Terms slow =
          Terms.newBuilder()
              .setEmulation(
                  Emulation.newBuilder()
                      .addAllLinks(Collections.nCopies(2, Emulations.pack(tenMinutes))))
              .build();
      live.assertExact("wide", WIDE, 1, AT_EDGE);

      for (int request = 0; request < 80; request++) {
        assertThat(live.connection.query(model, x, slow, Duration.ofMillis(100)))
            .as("request %d", request)
            .failsWithin(PATIENCE)
            .withThrowableThat()
            .havingCause()
            .matches(
                error -> ((OutpaceException) error).reason() == OutpaceException.Reason.TIMEOUT);
      }

      live.assertExact("wide", WIDE, 1, AT_EDGE);
    }
  }
}
