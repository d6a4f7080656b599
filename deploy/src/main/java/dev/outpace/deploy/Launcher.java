package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** How other hosts are reached. */
public enum Launcher {
  SSH,
  /** As steps of the Slurm job that this process is part of. */
  SRUN;

  private static final Duration LOOK_UP = Duration.ofSeconds(30);

  /** A command that runs the agent's bootstrap on the host. */
  List<String> shell(Host host, ClusterSpec spec) {
    if (this == SRUN) {
      return srun(host);
    }
    List<String> command = ssh(spec);
    for (String option :
        List.of(
            "BatchMode=yes",
            "StrictHostKeyChecking=yes",
            "ConnectTimeout=10",
            "ServerAliveInterval=10",
            "ClearAllForwardings=yes")) {
      command.addAll(List.of("-o", option));
    }
    command.addAll(List.of("-T", "--", host.name(), "exec bash -c '" + Agent.BOOTSTRAP + "'"));
    return command;
  }

  /** The name under which other hosts can dial this one. For ssh, its name may be an alias. */
  String address(Host host, ClusterSpec spec) throws IOException {
    if (!host.address().isEmpty()) {
      return host.address();
    }
    if (this == SRUN) {
      return host.name();
    }
    List<String> command = ssh(spec);
    command.addAll(List.of("-G", "--", host.name()));
    Process ssh = new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
    byte[] settings;
    try {
      settings = Tasks.finish(Tasks.start(ssh.getInputStream()::readAllBytes), LOOK_UP);
    } catch (IOException e) {
      throw new IOException(
          "'ssh -G %s' failed (%s); give that host an address= in the hosts file."
              .formatted(host.name(), e.getMessage()),
          e);
    } finally {
      ssh.destroyForcibly();
    }
    return new String(settings, UTF_8)
        .lines()
        .filter(line -> line.startsWith("hostname "))
        .map(line -> line.substring("hostname ".length()))
        .findFirst()
        .orElse(host.name());
  }

  /**
   * Whether what was started on a host ends with the connection, as a Slurm step's processes do.
   */
  boolean endsWhatItStarted() {
    return this == SRUN;
  }

  String remedy(Host host) {
    return this == SRUN
        ? "check that it is up, and belongs to the Slurm job that runs this command"
        : "check that 'ssh " + host.name() + "' logs in without asking anything";
  }

  private static List<String> srun(Host host) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "srun",
                "--nodes=1",
                "--ntasks=1",
                "--nodelist=" + host.name(),
                "--overlap",
                "--whole",
                "--cpu-bind=none",
                // A step would inherit the job's --export=NONE, and then have no PATH.
                "--export=ALL",
                "--unbuffered",
                "--quiet",
                "--kill-on-bad-exit=0",
                "--job-name=outpace"));
    if (System.getenv("SLURM_JOB_ID") != null) {
      // The step may use all of the job's memory, and takes none from the others. Before Slurm
      // 22.05, --overlap shares only the CPUs. Outside a job this would claim the whole node's.
      command.add("--mem=0");
    }
    command.addAll(List.of("bash", "-c", Agent.BOOTSTRAP));
    return command;
  }

  private static List<String> ssh(ClusterSpec spec) {
    List<String> command = new ArrayList<>(List.of("ssh"));
    spec.get("ssh-config").ifPresent(file -> command.addAll(List.of("-F", file)));
    return command;
  }
}
