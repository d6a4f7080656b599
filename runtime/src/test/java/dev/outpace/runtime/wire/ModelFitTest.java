package dev.outpace.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.ModelSpec;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ModelFitTest {
  private static final Quantization INT = Quantization.of(Field.INT);

  private static ClusterStatus.Builder cluster(long heapMebibytes) {
    ClusterStatus.Builder cluster = ClusterStatus.newBuilder().setSize(5);
    for (int node = 1; node <= 5; node++) {
      cluster.addEdges(
          EdgeStatus.newBuilder()
              .setId("edge-" + node)
              .setState("ready")
              .setHeapBytes(heapMebibytes << 20));
    }
    return cluster;
  }

  private static ModelSpec planned(int rows, int cols, double storage) {
    LoadRequest request =
        LoadRequest.DEFAULT.withScheme(Schemes.named("replication")).withStorage(List.of(storage));
    ClusterTraits traits = new ClusterTraits(5, 10, "none", false, "");
    return ModelSpecs.of(
        "w", LoadPlan.of(request, Field.INT, rows, cols, traits, Costs.defaults(Arithmetic.PRIME)));
  }

  private static String advised(Runnable check, String pattern) {
    String message =
        assertThatThrownBy(check::run).isInstanceOf(BadInputException.class).actual().getMessage();
    Matcher advice = Pattern.compile(pattern).matcher(message);
    assertThat(advice.find()).as(message).isTrue();
    return advice.group(1);
  }

  @Test
  void nodesOfOneProcessShareItsHeapAndTheAdviceIsForAllOfThem() {
    ModelSpec spec = planned(10_000, 4000, 0.6);
    ModelFit.check(cluster(256).build(), spec);

    String heap =
        advised(
            () -> ModelFit.check(inOneProcess(256), spec), "edge-1 has room for only.*-Xmx(\\d+)m");

    ModelFit.check(inOneProcess(Long.parseLong(heap)), spec);
  }

  private static ClusterStatus inOneProcess(long heapMebibytes) {
    ClusterStatus.Builder cluster = cluster(heapMebibytes);
    cluster.getEdgesBuilderList().forEach(node -> node.setIncarnation(7));
    return cluster.build();
  }

  @Test
  void theHeapThatARefusalOfTheShapeNamesIsEnough() {
    String heap =
        advised(
            () -> ModelFit.check(cluster(128).build(), INT, 100_000, 100_000),
            "stored dense.*38,147 MiB in the field int.*400 MiB in all.*-Xmx(\\d+)m");

    assertThatCode(
            () ->
                ModelFit.check(
                    cluster(Long.parseLong(heap)).build(), planned(100_000, 100_000, 0.6)))
        .doesNotThrowAnyException();
  }

  @Test
  void eitherRemedyForAShardThatIsTooLargeWorks() {
    ClusterStatus small = cluster(128).build();
    ModelSpec spec = planned(50_000, 1000, 0.6);
    ModelFit.check(small, INT, 50_000, 1000);

    String storage = advised(() -> ModelFit.check(small, spec), "edge-1 .*--storage ([\\d.]+\\d)");
    String heap = advised(() -> ModelFit.check(small, spec), "-Xmx(\\d+)m");

    ModelFit.check(small, planned(50_000, 1000, Double.parseDouble(storage)));
    ModelFit.check(cluster(Long.parseLong(heap)).build(), spec);
  }

  @Test
  void otherModelsTakeRoomAndANodeThatIsAwayOrUnknownSetsNoLimit() {
    ModelSpec spec = planned(20_000, 1000, 0.6);
    ClusterStatus.Builder cluster = cluster(128);
    ModelFit.check(cluster.build(), spec);

    cluster.getEdgesBuilder(2).setShardBytes(70 << 20);
    assertThatThrownBy(() -> ModelFit.check(cluster.build(), spec))
        .hasMessageContainingAll("edge-3", "drop a model");

    cluster.getEdgesBuilder(2).setState("unreachable");
    ModelFit.check(cluster.build(), spec);
    cluster.getEdgesBuilder(2).clearHeapBytes();
    ModelFit.check(cluster.build(), INT, 100_000, 100_000);
  }

  @Test
  void theDiskMustHoldWAtItsSmallest() {
    ClusterStatus.Builder cluster = cluster(1 << 20).setFreeDiskBytes(20_000_000_000L);
    ModelFit.check(cluster.build(), INT, 100_000, 100_000);

    assertThatThrownBy(() -> ModelFit.check(cluster.build(), INT, 100_001, 100_000))
        .hasMessageContainingAll("stored dense", "the coordinator's disk is full after 19,073 MiB");
  }
}
