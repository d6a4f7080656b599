package dev.outpace.deploy;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.ClusterFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Keeps the coordinators' address files right. Each coordinator writes its own into its folder, but
 * hosts share no disk: the file must be carried here, and on to the other coordinators' hosts.
 */
record AddressFiles(Path dir, Fleet fleet) {
  /** Before a coordinator starts on another host, so that its last address is not taken for new. */
  void clear(String coordinator) throws IOException {
    fleet.machineOf(coordinator).ask("run", "rm", "-f", Address.fileOf(coordinator));
  }

  /** Waits until a coordinator on another host has taken a port, and records that here. */
  void fetch(String coordinator) throws IOException {
    Machine machine = fleet.machineOf(coordinator);
    Deadline deadline = Deadline.after(Readiness.START);
    while (!deadline.passed()) {
      for (String line : machine.ask("tail", "9", Address.fileOf(coordinator)).lines().toList()) {
        if (line.startsWith("address=")) {
          Address.parse(line.substring("address=".length())).recordIn(dir, coordinator);
          return;
        }
      }
      if (machine.processes(List.of(coordinator)).values().stream().noneMatch(NodeProcess::alive)) {
        throw fleet.failedStart(coordinator);
      }
      Tasks.pause();
    }
    throw new IOException(
        "The coordinator on %s is still not listening after %d s; check that host's load and disk."
            .formatted(machine.name(), Readiness.START.toSeconds()));
  }

  /** Gives this coordinator's host the recorded addresses of those that run elsewhere. */
  void deliverTo(String coordinator) throws IOException {
    Machine machine = fleet.machineOf(coordinator);
    for (String other : fleet.coordinators()) {
      Path file = dir.resolve(Address.fileOf(other));
      if (!fleet.machineOf(other).equals(machine) && Files.exists(file)) {
        // If it once ran on this host, its free lock there would say that it runs nowhere.
        machine.ask("run", "rm", "-f", other + "/.lock");
        machine.put(file, Address.fileOf(other));
      }
    }
  }

  /** Forgets the coordinators that the cluster no longer has. Their folders stay. */
  void forgetRetired() throws IOException {
    for (String name : ClusterFolder.recordedCoordinators(dir)) {
      if (!fleet.coordinators().contains(name)) {
        for (String kept : fleet.coordinators()) {
          fleet.machineOf(kept).ask("run", "rm", "-f", Address.fileOf(name));
        }
        Files.deleteIfExists(dir.resolve(Address.fileOf(name)));
      }
    }
  }
}
