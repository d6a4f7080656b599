package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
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

  private static ClusterSpec on(ClusterSpec spec, String hosts) {
    return spec.withHosts(new Hosts(hosts, "hosts"));
  }

  private static List<String> hosts(ClusterSpec spec) {
    return Places.of(spec).stream().map(Host::name).toList();
  }
}
