package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Jobs on a real Slurm of three nodes. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SlurmIT {
  private static final Path BENCH = Outpace.HOME.resolve("deploy/slurm/bench.sbatch");
  private static final String TWO_COPIES = "edges: 2\nstorage: 1\n";

  /** Lists the job's steps after each command, all of which have ended by then. */
  private static final String OWN_JOB =
      """
      #!/bin/bash
      set -e
      outpace=$1
      steps() { squeue --steps --noheader --format=%j | grep -c outpace || true; }
      echo "n2 coordinator address=$2 dir=$TMPDIR" >hosts
      echo "n3 edge dir=$TMPDIR" >>hosts
      "$outpace" cluster up --launcher srun --hosts hosts
      "$outpace" model load sample W.csv --scheme uncoded
      "$outpace" infer sample x.csv -o y.csv
      steps >steps-while-up
      "$outpace" cluster down --purge
      until [[ $(steps) == 0 ]]; do sleep 0.2; done
      """;

  @TempDir static Path shared;
  private static TestNetwork network;
  private static SlurmCluster slurm;

  @TempDir Path temp;
  private Path work;
  private Path scratch;

  @BeforeAll
  static void startSlurm() throws IOException {
    network = new TestNetwork(SlurmCluster.LAST);
    slurm = SlurmCluster.start(network, shared);
  }

  @AfterAll
  static void stopSlurm() {
    if (network != null) {
      network.close();
    }
  }

  @BeforeEach
  void makeFolders() throws IOException {
    work = Files.createDirectory(temp.resolve("my work"));
    scratch = Files.createTempDirectory(slurm.scratch(), "job");
  }

  @Test
  void aRequeuedJobWithoutEnvironmentKeepsTheResultsOfBothRuns() throws IOException {
    Path experiment =
        SmallBench.write(work, TWO_COPIES + "faults: [{at: 0s, fault: kill, node: edge-2}]\n");
    String job = submit("--nodes=3", "--export=NONE", BENCH, experiment, "--rate", 5);
    Path first = work.resolve("outpace-results/slurm-" + job);
    awaitMeasuring(job);

    slurm.run("scontrol", "requeue", job).ok();
    awaitThat(() -> state(job).equals("PENDING"));
    slurm.run("scontrol", "update", "JobId=" + job, "StartTime=now").ok();

    assertCompletes(job);
    Path second = first.resolveSibling(first.getFileName() + "-restart-1");
    SmallBench.assertAllExact(second, 20);
    assertThat(second.resolve("summary.json")).content().contains("kill");
    assertThat(first.resolve("requests.csv")).exists();
    assertNothingRuns();
  }

  @Test
  void aJobWithTwoCoordinatorsOutlastsTheFirst() throws IOException {
    Path experiment =
        SmallBench.write(work, TWO_COPIES + "faults: [{at: 0s, fault: kill, node: coordinator}]\n");
    String job = submit("--nodes=3", BENCH, experiment, "--coordinators", 2, "--rate", 5);

    assertCompletes(job);
    SmallBench.assertAllExact(work.resolve("outpace-results/slurm-" + job), 20);
    assertNothingRuns();
  }

  @Test
  void aClusterLastsFromUpToDownWithinAJob() throws IOException {
    SampleProduct sample = SampleProduct.in(work);
    Path script = Files.writeString(work.resolve("job.sh"), OWN_JOB);
    String job =
        submit(
            "--nodelist=n2,n3",
            "--nodes=2",
            script,
            Outpace.HOME.resolve("bin/outpace"),
            TestNetwork.address(2));

    assertCompletes(job);
    assertThat(Files.readAllLines(sample.y())).isEqualTo(sample.expected());
    // Slurm ends a step's processes with it, though this one's tracker would lose sight of them.
    assertThat(Integer.valueOf(Files.readString(work.resolve("steps-while-up")).strip()))
        .isGreaterThanOrEqualTo(2);
    assertThat(scratch).isEmptyDirectory();
    assertNothingRuns();
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theExperimentOutlivesTheLossOfANode() throws IOException {
    String job = submit("--nodes=3", BENCH, SmallBench.write(work, TWO_COPIES), "--rate", 3);
    awaitMeasuring(job);
    assertThat(network.programs(SlurmCluster.LAST)).contains("java");
    slurm.lose(SlurmCluster.LAST);

    assertCompletes(job);
    SmallBench.assertAllExact(work.resolve("outpace-results/slurm-" + job), 20);
    try (var left = Files.list(scratch)) {
      assertThat(left).as("only the lost node's folder stays").hasSize(1);
    }
    assertNothingRuns();
  }

  /** Returns the job's number. */
  private String submit(Object... words) {
    ProcessBuilder sbatch = slurm.on(1, "sbatch", "--parsable", words).directory(work.toFile());
    sbatch.environment().put("TMPDIR", scratch.toString());
    return Outpace.run(sbatch, Outpace.SHORT_LIVED).ok().out().strip();
  }

  private void awaitMeasuring(String job) throws IOException {
    awaitThat(() -> ended(job) || output(job).contains("Measuring"));
    assertThat(state(job)).as(output(job)).isEqualTo("RUNNING");
  }

  private void assertCompletes(String job) throws IOException {
    awaitThat(() -> ended(job) || output(job).contains("NODE FAIL"));
    assertThat(state(job)).as(output(job)).isEqualTo("COMPLETED");
  }

  private static void assertNothingRuns() {
    for (int host = 2; host <= SlurmCluster.LAST; host++) {
      int which = host;
      await()
          .untilAsserted(() -> assertThat(network.programs(which)).doesNotContain("java", "srun"));
    }
  }

  private static void awaitThat(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(300)).atMost(Duration.ofMinutes(3)).until(condition);
  }

  private static boolean ended(String job) {
    return !state(job).matches("PENDING|CONFIGURING|RUNNING|COMPLETING");
  }

  private static String state(String job) {
    return slurm.run("squeue", "--states=all", "-ho", "%T", "-j", job).ok().out().strip();
  }

  private String output(String job) throws IOException {
    Path file = work.resolve("slurm-" + job + ".out");
    return Files.exists(file) ? Files.readString(file) : "";
  }
}
