package dev.outpace.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Run;
import dev.outpace.runtime.link.NodeMemory;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Decode;
import dev.outpace.v1.Decoded;
import dev.outpace.v1.JobState;
import dev.outpace.v1.Products;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.Work;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class EdgeCoreTest {
  private static final Arithmetic PRIME = Arithmetic.PRIME;

  @Test
  void aTallShardsProductsAreRightAndLeaveInBoundedChunks() {
    TestNode node = new TestNode(100_000, 1);
    Work.Builder work = node.work(1, 10);
    node.send(work);
    Matrix x = Matrices.unpack(work.getX(), PRIME);
    int row = 0;
    for (Products chunk : node.products(1)) {
      assertThat(chunk.getFromRow()).isEqualTo(row);
      assertThat(chunk.getProducts().getEntries().size())
          .isLessThanOrEqualTo(NodeMemory.CHUNK_BYTES + 40 * TestNode.STEP_ROWS);
      Matrix products = Matrices.unpack(chunk.getProducts(), PRIME);
      row += products.cols();
      assertThat((long) products.get(9, products.cols() - 1))
          .isEqualTo((long) node.w.get(row - 1, 0) * x.get(9, 0) % PRIME.order());
    }
    assertThat(row).isEqualTo(100_000);
  }

  @Test
  void aChunkThatProvesSlowAfterAQuickOneLeavesTheLoopsThread() {
    TestNode node = new TestNode(1000, 8);
    node.send(node.work(1, 1).setStepRows(1000));
    // As if each of the 32 panels now took 10 ms.
    node.loop.inlineNanosPerLook = 10_000_000;
    Work.Builder work = node.work(2, 1).setStepRows(1000);
    node.send(work);
    node.loop.runToMillis(1000);

    assertThat(node.millis(2)).containsExactly(20.0);
    assertThat(Matrices.unpack(node.products(2).get(0).getProducts(), PRIME))
        .isEqualTo(Matrices.unpack(work.getX(), PRIME).timesTransposed(node.w));
  }

  @Test
  void aNodeWhoseProductsDoNotLeaveComputesNoMoreAndReportsOnlyWhatLeft() {
    TestNode node = new TestNode(100_000, 1);
    node.deaf = true;
    node.send(node.work(1, 10));
    node.loop.runToMillis(1000);
    double computed = node.registry.get("outpace.products.computed").counter().count();
    assertThat(computed).isBetween(1.0, 5000.0);
    node.deaf = false;
    assertThat(node.report().getJobs(0).getSentRows()).isLessThan((int) computed);
  }

  @Test
  void workThatDoesNotFitIsLeftOutOfTheReportUntilThereIsRoom() {
    TestNode node = new TestNode(200, 50);
    node.spareBytes = NodeMemory.jobBytes(PRIME, 50, 200, TestNode.STEP_ROWS, 4) * 3 / 2;
    node.send(node.work(1, 4));
    node.send(node.work(2, 4));
    assertThat(node.report().getMemoryBytes()).isEqualTo(node.spareBytes);
    assertThat(node.report().getJobsList()).extracting(JobState::getBatch).containsExactly(1L);
    node.stop(1);
    node.send(node.work(2, 4));
    assertThat(node.products(2)).isNotEmpty();
  }

  @Test
  void aStoppedJobHoldsItsMemoryWhileAThreadStillHasItsVectors() {
    TestNode node = new TestNode(200, 50);
    node.loop.holdingCalculations = true;
    node.send(node.work(1, 4));
    node.stop(1);
    assertThat(node.core.idle()).isFalse();
    node.loop.finishCalculations();
    assertThat(node.core.idle()).isTrue();
    assertThat(node.report().getJobsList()).isEmpty();
    assertThat(node.products(1)).isEmpty();
  }

  @Test
  void anOrderWithoutVectorsOrForAnotherVersionStartsNothing() {
    TestNode node = new TestNode(200, 3);
    node.send(node.work(1, 1).clearX());
    node.send(node.work(2, 1).setVersion(TestNode.VERSION + 1));
    assertThat(node.report().getJobsList()).isEmpty();
  }

  @Test
  void aLargeDecodingNamesItsAlgorithmAndGivesItsMemoryBack() {
    TestNode node = new TestNode(20_000, 1);
    Matrix products = PRIME.random(10, 20_000, new SplittableRandom(2));
    node.send(decode(products));
    assertThat(answers(node)).hasSize(1);
    assertThat(Matrices.unpack(answers(node).get(0).getY(), PRIME)).isEqualTo(products);
    assertThat(answers(node).get(0).getAlgorithm()).isEqualTo("none");
    assertThat(node.core.idle()).isTrue();
  }

  @Test
  void aDecodingThatIsAbandonedOrDoesNotFitGetsNoAnswer() {
    TestNode node = new TestNode(200, 1);
    node.loop.holdingCalculations = true;
    node.send(decode(PRIME.zeros(10, 200)));
    node.send(ToEdge.newBuilder().setAbandon(1));
    node.loop.finishCalculations();
    node.spareBytes = 10_000;
    node.send(decode(PRIME.zeros(10, 200)));
    assertThat(answers(node)).isEmpty();
    assertThat(node.core.idle()).isTrue();
  }

  @Test
  void aLaterAttemptReplacesOneThatHasNotRun() {
    TestNode node = new TestNode(200, 1);
    node.loop.holdingCalculations = true;
    for (int attempt : List.of(1, 3, 2)) {
      ToEdge.Builder order = decode(PRIME.zeros(1, 200));
      order.getDecodeBuilder().setAttempt(attempt);
      node.send(order);
    }

    node.loop.finishCalculations();
    node.loop.runToMillis(1);

    assertThat(answers(node)).extracting(Decoded::getAttempt).containsExactly(3);
    assertThat(node.core.idle()).isTrue();
  }

  @Test
  void aNodeSaysThatItCannotDecode() {
    TestNode node = new TestNode(200, 1);
    LoadedShard bare = new LoadedShard(node.model.design(), node.model.shard(), null);
    node.core.obtained(TestNode.VERSION, bare);
    node.send(decode(PRIME.zeros(1, 200)));
    assertThat(answers(node)).isEmpty();
    assertThat(node.report().getNotDecodingList()).containsExactly(TestNode.VERSION);
  }

  @Test
  void aBrokenStreamEndsAllWork() {
    TestNode node = new TestNode(20_000, 1);
    node.deaf = true;
    node.send(node.work(1, 10));
    node.send(node.work(2, 1).setProductNanos(1000));
    node.send(node.work(3, 1).setProductNanos(1000));
    assertThat(node.core.idle()).isFalse();
    node.core.disconnected(0);
    assertThat(node.core.idle()).isTrue();
    assertThat(node.core.ready()).isFalse();
  }

  private static ToEdge.Builder decode(Matrix products) {
    return ToEdge.newBuilder()
        .setDecode(
            Decode.newBuilder()
                .setBatch(1)
                .setVersion(TestNode.VERSION)
                .setCoded(Decoder.pack(List.of(new Run(0, 0, products.cols())), products)));
  }

  private static List<Decoded> answers(TestNode node) {
    return node.arrivals.stream()
        .filter(each -> each.message().hasDecoded())
        .map(each -> each.message().getDecoded())
        .toList();
  }
}
