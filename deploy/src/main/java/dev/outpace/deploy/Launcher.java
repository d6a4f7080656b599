package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;

/** How other hosts are reached. */
public enum Launcher {
  SSH,
  /** As steps of the Slurm job that this process is part of. */
  SRUN;

  /** A command that runs the agent's bootstrap on the host. */
  List<String> shell(Host host, ClusterSpec spec) {
    if (this == SRUN) {
      return List.of(
          "srun",
          "--nodes=1",
          "--ntasks=1",
          "--nodelist=" + host.name(),
          "--overlap",
          "--whole",
          "--cpu-bind=none",
          "--unbuffered",
          "--quiet",
          "--kill-on-bad-exit=0",
          "--job-name=outpace",
          "bash",
          "-c",
          Agent.BOOTSTRAP);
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
    return new String(ssh.getInputStream().readAllBytes(), UTF_8)
        .lines()
        .filter(line -> line.startsWith("hostname "))
        .map(line -> line.substring("hostname ".length()))
        .findFirst()
        .orElse(host.name());
  }

  String remedy(Host host) {
    return this == SRUN
        ? "check that it belongs to the Slurm job that runs this command"
        : "check that 'ssh " + host.name() + "' logs in without asking anything";
  }

  private static List<String> ssh(ClusterSpec spec) {
    List<String> command = new ArrayList<>(List.of("ssh"));
    spec.get("ssh-config").ifPresent(file -> command.addAll(List.of("-F", file)));
    return command;
  }
}
