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
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** deploy/slurm/bench.sbatch on a real one-node Slurm, in a network namespace of its own. */
@Tag("slow")
class SlurmIT {
  private static final String CONFIGURATION =
      """
      ClusterName=test
      SlurmctldHost=%2$s(127.0.0.1)
      SlurmUser=root
      AuthInfo=socket=%1$s/munge.sock
      StateSaveLocation=%1$s/state
      SlurmdSpoolDir=%1$s/spool
      SlurmctldPidFile=%1$s/slurmctld.pid
      SlurmdPidFile=%1$s/slurmd.pid
      ProctrackType=proctrack/linuxproc
      SelectType=select/cons_tres
      SelectTypeParameters=CR_CPU
      SlurmdParameters=config_overrides
      NodeName=%2$s NodeAddr=127.0.0.1 CPUs=8
      PartitionName=test Nodes=ALL Default=YES State=UP
      """;

  @TempDir Path temp;

  @Test
  void theJobRunsAnExperimentAndLeavesOnlyItsReport() throws IOException {
    try (TestNetwork network = new TestNetwork(1)) {
      startSlurm(network);
      Path work = Files.createDirectory(temp.resolve("my work"));
      Path scratch = Files.createDirectory(temp.resolve("scratch"));
      Path experiment =
          SmallBench.write(
              work, "edges: 2\nstorage: 1\nfaults: [{at: 0s, fault: kill, node: edge-2}]\n");
      Path script = Outpace.HOME.resolve("deploy/slurm/bench.sbatch");
      ProcessBuilder sbatch = slurm(network, "sbatch", "--wait", script, experiment);
      Result job =
          Outpace.run(sbatch.directory(work.toFile()), Map.of("TMPDIR", scratch.toString()));

      assertThat(job.exitCode()).as(Files.readString(work.resolve("slurm-1.out"))).isZero();
      SmallBench.assertAllExact(work.resolve("outpace-results/slurm-1"), 20);
      assertThat(work.resolve("outpace-results/slurm-1/summary.json")).content().contains("kill");
      assertThat(network.programs(1)).doesNotContain("java", "srun");
      assertThat(scratch).isEmptyDirectory();
    }
  }

  private void startSlurm(TestNetwork network) throws IOException {
    String name = network.run(1, "hostname", "-s").ok().out().strip();
    Files.writeString(temp.resolve("slurm.conf"), CONFIGURATION.formatted(temp, name));
    Files.createDirectory(temp.resolve("state"));
    Files.createDirectory(temp.resolve("spool"));
    byte[] secret = new byte[128];
    new SecureRandom().nextBytes(secret);
    Path key = Files.write(temp.resolve("munge.key"), secret);
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("r--------"));
    // munged insists that everyone can reach its socket.
    Files.setPosixFilePermissions(temp, PosixFilePermissions.fromString("rwxr-xr-x"));
    TestNetwork.start(
        network.on(
            1,
            "/usr/sbin/munged",
            "--foreground",
            "--key-file=" + key,
            "--socket=" + temp.resolve("munge.sock"),
            "--pid-file=" + temp.resolve("munge.pid"),
            "--seed-file=" + temp.resolve("munge.seed")),
        temp.resolve("munged.log"));
    await().until(() -> Files.exists(temp.resolve("munge.sock")));
    for (String daemon : new String[] {"slurmctld", "slurmd"}) {
      TestNetwork.start(slurm(network, "/usr/sbin/" + daemon, "-D"), temp.resolve(daemon + ".log"));
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(Outpace.run(slurm(network, "sinfo", "-ho", "%t"), Map.of()).out())
                    .as(Files.readString(temp.resolve("slurmd.log")))
                    .isEqualTo("idle\n"));
  }

  private ProcessBuilder slurm(TestNetwork network, Object... words) {
    ProcessBuilder command = network.on(1, words);
    command.environment().put("SLURM_CONF", temp.resolve("slurm.conf").toString());
    return command;
  }
}
