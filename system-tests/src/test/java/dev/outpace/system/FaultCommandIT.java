package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That {@code outpace fault} does to real processes and links what it says. */
@Tag("slow")
class FaultCommandIT {
  @TempDir static Path temp;
  private static Running cluster;
  private static SampleProduct sample;

  @BeforeAll
  static void up() throws IOException {
    sample = SampleProduct.in(temp);
    cluster = Outpace.cluster(temp.resolve("cluster"), "--edges", 4);
    cluster.run(sample.load()).ok();
  }

  @AfterAll
  static void down() {
    cluster.close();
  }

  @Test
  void healUndoesFaultsOnProcessesAndLinks() {
    JsonNode before = cluster.status().get("edges");
    cluster.run("fault", "kill", "edge-1").ok();
    cluster.run("fault", "pause", "edge-2").ok();
    cluster.run("fault", "partition", "edge-3", "--direction", "outbound").ok();
    cluster.run("fault", "restart", "edge-4").ok();

    JsonNode during = cluster.status().get("edges");
    assertThat(during.findValuesAsText("process"))
        .containsExactly("dead", "paused", "running", "running");
    assertThat(during.get(2).get("faults").toString()).contains("partition");
    assertThat(during.get(2).get("faulted_messages").asLong()).isPositive();
    assertThat(during.get(3).get("state").asText()).isEqualTo("ready");
    assertThat(during.get(3).get("pid")).isNotEqualTo(before.get(3).get("pid"));

    cluster.run("fault", "heal").ok();
    JsonNode after = cluster.status().get("edges");
    assertThat(after.findValuesAsText("state")).containsOnly("ready");
    assertThat(after.get(0).get("pid")).isNotEqualTo(before.get(0).get("pid"));
    assertThat(after.get(1).get("pid")).isEqualTo(before.get(1).get("pid"));
  }

  @Test
  void aNodeKilledWhileDecodingIsReplaced() throws IOException {
    CompletableFuture<Result> fault =
        CompletableFuture.supplyAsync(() -> cluster.run("fault", "kill", "decoder", "--json"));
    do {
      sample.assertAnswered(cluster.run(sample.infer()));
    } while (!fault.isDone());
    int node = Integer.parseInt(fault.join().json().get("node").asText().replace("edge-", ""));
    assertThat(cluster.status().get("edges").get(node - 1).get("process").asText())
        .isEqualTo("dead");
    cluster.run("fault", "heal", "edge-" + node).ok();
  }

  @ParameterizedTest
  @CsvSource({
    "kill edge-9, edge-1 to edge-4",
    "melt edge-1, is not a fault",
    "kill edge-1 --by 1s, is for slow",
    "drop edge-1 --probability 2, at most 1"
  })
  void aMistakeIsBadUsage(String words, String complaint) {
    Result result = cluster.run((Object[]) ("fault " + words).split(" "));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(complaint);
  }
}
