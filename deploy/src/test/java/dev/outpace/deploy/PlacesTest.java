package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlacesTest {
  private static final String TWO = "c coordinator\na edge\nb edge\n";
  private final ClusterSpec four = on(ClusterSpec.DEFAULT, TWO).withEdges(4);

  @Test
  void newNodesGoToTheEmptiestHostsAndNoOtherMoves(@TempDir Path dir) throws IOException {
    String three = "c coordinator\nn edge edge\na edge\nb edge\n";
    Places.after(four, on(four, three).withEdges(9), Set.of()).recordIn(dir);
    ClusterSpec recorded = ClusterSpec.recordedIn(dir).orElseThrow();
    assertThat(hosts(recorded)).containsExactly("a", "b", "a", "b", "n", "n", "n", "n", "n");
    assertThat(hosts(on(recorded, "# the same\n" + three))).isEqualTo(hosts(recorded));
  }

  @Test
  void aHostCanBeLeftOutOnlyIfNoNodeThatStaysIsRunningThere() {
    ClusterSpec withoutB = on(four, "c coordinator\na edge\nn edge\n");
    assertThat(hosts(Places.after(four, withoutB.withEdges(1), Set.of()))).containsExactly("a");
    assertThat(hosts(Places.after(four, withoutB, Set.of("edge-2", "edge-4"))))
        .containsExactly("a", "n", "a", "n");
    assertThatThrownBy(() -> Places.after(four, withoutB, Set.of("edge-2")))
        .hasMessageContaining("edge-4 stays in the cluster and is on b");
    assertThatThrownBy(() -> Places.after(four, on(four, TWO.replace("a ", "a dir=x ")), Set.of()))
        .hasMessageContaining("edge-1 stays");
  }

  @Test
  void theCoordinatorsStayWhereTheyAre() {
    assertThatThrownBy(() -> Places.after(four, on(four, TWO.replace("c ", "d ")), Set.of()))
        .hasMessageContaining("give the role coordinator to c");
    assertThatThrownBy(() -> Places.after(ClusterSpec.DEFAULT, four, Set.of()))
        .hasMessageContaining("runs on this machine");
  }

  @Test
  void nodesAreDealtOverTheProcessesInTurnAndByDefaultEachHasOne() {
    ClusterSpec five = ClusterSpec.DEFAULT;
    assertThat(Places.processes(five)).containsExactly(0, 1, 2, 3, 4);
    assertThat(Places.processes(five.withEdgeProcesses(9))).containsExactly(0, 1, 2, 3, 4);
    assertThat(Places.processes(five.withEdgeProcesses(2))).containsExactly(0, 1, 0, 1, 0);
    assertThat(Places.processes(five.withEdgeProcesses(1))).containsOnly(0);
  }

  @Test
  void processesAreDealtOverTheHostsAndNoneSpansTwo() {
    ClusterSpec uneven = on(four, "c coordinator\na edge edge edge\nb edge\n").withEdges(8);
    assertThat(Places.processes(uneven.withEdgeProcesses(3)))
        .containsExactly(0, 1, 0, 3, 1, 0, 1, 3);
    for (int asked = 1; asked <= 9; asked++) {
      int[] firsts = Places.processes(uneven.withEdgeProcesses(asked));
      assertThat(IntStream.of(firsts).distinct()).hasSize(Math.max(2, Math.min(8, asked)));
      assertThat(IntStream.of(firsts).mapToObj(hosts(uneven)::get)).isEqualTo(hosts(uneven));
    }
  }

  private static ClusterSpec on(ClusterSpec spec, String hosts) {
    return spec.withHosts(new Hosts(hosts, "hosts"));
  }

  private static List<String> hosts(ClusterSpec spec) {
    return Places.of(spec).stream().map(Host::name).toList();
  }
}
