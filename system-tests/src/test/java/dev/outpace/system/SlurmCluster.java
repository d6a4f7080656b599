package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;

/**
 * A real Slurm that schedules memory as well as CPUs. The controller is on host 1 of a test
 * network, and the nodes n2, n3 and n4 are on the hosts of those numbers.
 */
record SlurmCluster(TestNetwork network, Path folder) {
  static final int LAST = 4;

  private static final String CONFIGURATION =
      """
      ClusterName=test
      SlurmctldHost=%2$s(%3$s)
      SlurmUser=root
      AuthInfo=socket=%1$s/munge.sock
      StateSaveLocation=%1$s/state
      SlurmdSpoolDir=%1$s/spool-%%n
      SlurmctldPidFile=%1$s/slurmctld.pid
      SlurmdPidFile=%1$s/slurmd-%%n.pid
      ProctrackType=proctrack/linuxproc
      SelectType=select/cons_tres
      SelectTypeParameters=CR_CPU_Memory
      DefMemPerCPU=1000
      SchedulerParameters=sched_interval=1,batch_sched_delay=0
      SlurmdParameters=config_overrides
      PartitionName=test Nodes=ALL Default=YES State=UP
      """;

  static SlurmCluster start(TestNetwork network, Path folder) throws IOException {
    String name = network.run(1, "hostname", "-s").ok().out().strip();
    StringBuilder configuration =
        new StringBuilder(CONFIGURATION.formatted(folder, name, TestNetwork.address(1)));
    for (int host = 2; host <= LAST; host++) {
      configuration.append(
          "NodeName=n%d NodeAddr=%s CPUs=2 RealMemory=2000\n"
              .formatted(host, TestNetwork.address(host)));
      Files.createDirectory(folder.resolve("spool-n" + host));
    }
    Files.writeString(folder.resolve("slurm.conf"), configuration);
    Files.createDirectory(folder.resolve("state"));

    SlurmCluster slurm = new SlurmCluster(network, folder);
    slurm.startMunge();
    Object[] hardened = TestNetwork.noexec(Files.createDirectory(slurm.scratch()));
    TestNetwork.start(slurm.on(1, "/usr/sbin/slurmctld", "-D"), folder.resolve("slurmctld.log"));
    for (int host = 2; host <= LAST; host++) {
      TestNetwork.start(
          slurm.on(host, hardened, "/usr/sbin/slurmd", "-D", "-N", "n" + host),
          folder.resolve("n" + host + ".log"));
    }
    await()
        .pollInterval(Duration.ofMillis(500))
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(slurm.run("sinfo", "-ho", "%t").out())
                    .as(Files.readString(folder.resolve("n2.log")))
                    .isEqualTo("idle\n"));
    return slurm;
  }

  /** A folder that the nodes have mounted noexec, as sites do with temporary ones. */
  Path scratch() {
    return folder.resolve("scratch");
  }

  /** One daemon serves every host, through a socket on the disk that they share. */
  private void startMunge() throws IOException {
    byte[] secret = new byte[128];
    new SecureRandom().nextBytes(secret);
    Path key = Files.write(folder.resolve("munge.key"), secret);
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("r--------"));
    // munged insists that everyone can reach its socket.
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    TestNetwork.start(
        network.on(
            1,
            "/usr/sbin/munged",
            "--foreground",
            "--key-file=" + key,
            "--socket=" + folder.resolve("munge.sock"),
            "--pid-file=" + folder.resolve("munge.pid"),
            "--seed-file=" + folder.resolve("munge.seed")),
        folder.resolve("munged.log"));
    await().until(() -> Files.exists(folder.resolve("munge.sock")));
  }

  ProcessBuilder on(int host, Object... words) {
    ProcessBuilder command = network.on(host, words);
    command.environment().put("SLURM_CONF", folder.resolve("slurm.conf").toString());
    return command;
  }

  /** Runs one of Slurm's commands on the controller's host. */
  Result run(Object... words) {
    return Outpace.run(on(1, words), Map.of());
  }

  /** Cuts a node's power, and has the controller notice as it would after SlurmdTimeout. */
  void lose(int host) {
    network.run(host, "ip", "link", "set", "eth0", "down").ok();
    network.processes(host).forEach(ProcessHandle::destroyForcibly);
    run("scontrol", "update", "NodeName=n" + host, "State=DOWN", "Reason=lost").ok();
  }
}
