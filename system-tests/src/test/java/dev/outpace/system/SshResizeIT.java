package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.system.Outpace.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cluster resize} against real sshds, on hosts as in {@link SshIT}. */
@Tag("slow")
class SshResizeIT {
  @TempDir Path temp;

  @Test
  void aHostJoinsAndLeavesAndNoOtherNodeMoves() throws IOException {
    try (TestNetwork network = new TestNetwork(3)) {
      SshHosts hosts = SshHosts.start(network, 3, temp);
      Operator operator = new Operator(network, hosts);
      SampleProduct sample = SampleProduct.in(hosts.operator());
      Object[] where = {
        "--hosts", hosts.file("h2 coordinator edge"), "--ssh-config", hosts.config()
      };
      JsonNode before = operator.run("cluster", "up", where, "--edges", 2, "--json").json();
      operator.run(sample.load()).ok();

      Result unreachable = operator.resize(3, "h2 coordinator edge", "refusing edge");
      assertThat(unreachable.err()).contains("Cannot reach refusing");
      assertThat(operator.resize(3, "h2 coordinator", "h3 edge").err())
          .contains("edge-1 stays in the cluster and is on h2");

      JsonNode grown = operator.resize(3, "h3 edge", "h2 coordinator edge").json();
      assertThat(grown.get("edges").findValuesAsText("host")).containsExactly("h2", "h2", "h3");
      assertThat(grown.get("edges").findValues("pid"))
          .containsAll(before.get("edges").findValues("pid"));
      operator.run("fault", "kill", "edge-1").ok();
      sample.assertAnswered(operator.run(sample.infer()));

      JsonNode shrunk = operator.resize(2, "h2 coordinator edge").json();
      assertThat(shrunk.get("edges").findValuesAsText("state")).containsExactly("ready", "ready");
      assertThat(network.programs(3)).doesNotContain("java");
      try (Stream<Path> folders = Files.list(hosts.disks())) {
        assertThat(folders).singleElement().asString().endsWith("-h2");
      }
      sample.assertAnswered(operator.run(sample.infer()));
      operator.run("cluster", "down").ok();
    }
  }

  @Test
  void nodesShareAProcessOnEachHostAndOneLeavesIt() throws IOException {
    try (TestNetwork network = new TestNetwork(3)) {
      SshHosts hosts = SshHosts.start(network, 3, temp);
      Operator operator = new Operator(network, hosts);
      Path file = hosts.file("h2 coordinator edge edge", "h3 edge edge");
      Object[] where = {"--hosts", file, "--ssh-config", hosts.config()};
      assertThat(operator.run("cluster", "up", where, "--edge-processes", 1).err())
          .contains("on 2 hosts; give at least 2");

      JsonNode before =
          operator.run("cluster", "up", where, "--edge-processes", 2, "--json").json();
      List<JsonNode> pids = before.get("edges").findValues("pid");
      assertThat(pids).containsExactly(pids.get(0), pids.get(0), pids.get(2), pids.get(2));

      JsonNode shrunk = operator.run("cluster", "resize", "--edges", 3, "--json").json();
      assertThat(shrunk.get("edges").findValues("pid")).isEqualTo(pids.subList(0, 3));
      assertThat(shrunk.get("spares")).isEmpty();
      operator.run("cluster", "down").ok();
      assertThat(network.programs(3)).doesNotContain("java");
    }
  }

  private record Operator(TestNetwork network, SshHosts hosts) {
    Result resize(int edges, String... lines) throws IOException {
      return run("cluster", "resize", "--edges", edges, "--hosts", hosts.file(lines), "--json");
    }

    Result run(Object... words) {
      ProcessBuilder command = network.on(1, Outpace.HOME.resolve("bin/outpace"), words);
      return Outpace.run(command.directory(hosts.operator().toFile()), Outpace.SHORT_LIVED);
    }
  }
}
