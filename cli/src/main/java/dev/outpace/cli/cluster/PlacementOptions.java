package dev.outpace.cli.cluster;

import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Hosts;
import dev.outpace.deploy.Launcher;
import dev.outpace.runtime.Address;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and how the processes of a new cluster run. */
public final class PlacementOptions {
  @Option(
      names = "--edge-processes",
      paramLabel = "N",
      description = "The JVMs that the edge nodes are dealt over (default: one for each node).")
  @Nullable Integer edgeProcesses;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Cores of an edge node that share a large product (default: all of a host; local nodes divide them).")
  @Nullable Integer threads;

  @Option(names = "--window", paramLabel = "DURATION", description = ClusterOptions.WINDOW_HELP)
  @Nullable Duration window;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "The coordinator's address (default: a free port on loopback, or with --hosts on all"
              + " addresses). Beyond loopback, TLS is on. More coordinators on one machine take the next ports.")
  @Nullable Address listen;

  @Option(
      names = "--advertise",
      paramLabel = "HOST",
      description = "The name under which others reach the coordinator.")
  @Nullable String advertise;

  @Option(
      names = "--hosts",
      paramLabel = "FILE",
      description = "Run the nodes on the hosts in this file, not here.")
  @Nullable Path hosts;

  @Option(
      names = "--launcher",
      paramLabel = "ssh|srun",
      description = "How the hosts are reached (default: ssh).")
  @Nullable Launcher launcher;

  @Option(
      names = "--ssh-config",
      paramLabel = "FILE",
      description = "The configuration that ssh reads in place of ~/.ssh/config.")
  @Nullable Path sshConfig;

  private @Nullable Hosts parsed;

  /** The hosts file is read once, since it may be a pipe. */
  public @Nullable Hosts hosts() {
    if (parsed == null && hosts != null) {
      parsed = Hosts.read(hosts);
    }
    return parsed;
  }

  /** The spec with the flags that were given. */
  public ClusterSpec applyTo(ClusterSpec base) {
    Hosts others = hosts();
    ClusterSpec spec = others == null ? base : base.withHosts(others);
    spec = edgeProcesses == null ? spec : spec.withEdgeProcesses(edgeProcesses);
    spec = threads == null ? spec : spec.withThreads(threads);
    spec = window == null ? spec : spec.withWindow(window);
    spec = listen == null ? spec : spec.withListen(listen);
    spec = advertise == null ? spec : spec.withAdvertise(advertise);
    spec = launcher == null ? spec : spec.withLauncher(launcher);
    return sshConfig == null ? spec : spec.withSshConfig(sshConfig);
  }
}
