package dev.outpace.edge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.v1.JobState;
import dev.outpace.v1.Products;
import dev.outpace.v1.Work;
import org.junit.jupiter.api.Test;

/** A queue of 200 rows at 0.1 ms each leaves in two chunks, 10 ms apart. */
class PaceTest {
  private final TestNode node = new TestNode(200, 3);

  private Work.Builder paced(long batch, long delayMillis) {
    return node.work(batch, 2).setProductNanos(100_000).setDelayNanos(delayMillis * 1_000_000);
  }

  private void at(long millis) {
    node.loop.runToMillis(millis);
  }

  @Test
  void productsAreDueAfterTheDelayAtThePace() {
    node.send(paced(1, 5));
    at(100);
    assertThat(node.millis(1)).containsExactly(15.0, 25.0);
  }

  @Test
  void batchesTakeTurnsAndEachDelayStartsWithItsTurn() {
    node.send(paced(1, 5));
    at(1);
    node.send(paced(2, 7));
    node.send(paced(3, 0));
    assertThat(node.report().getJobsList()).extracting(JobState::getBatch).containsOnly(1L, 2L, 3L);
    at(100);
    assertThat(node.millis(1)).containsExactly(15.0, 25.0);
    assertThat(node.millis(2)).containsExactly(42.0, 52.0);
    assertThat(node.millis(3)).containsExactly(62.0, 72.0);
    assertThat(node.products(2)).extracting(Products::getQueueNanos).containsOnly(24_000_000L);
  }

  @Test
  void idleTimeIsNotSavedUp() {
    node.send(paced(1, 0));
    at(50);
    node.send(paced(2, 0));
    at(100);
    assertThat(node.millis(2)).containsExactly(60.0, 70.0);
  }

  @Test
  void aStopFreesTheNodeAtOnceAndABatchStoppedWhileItWaitsCostsNothing() {
    node.send(paced(1, 1000));
    node.send(paced(2, 1000));
    node.send(paced(3, 0));
    at(3);
    node.stop(2);
    at(8);
    node.stop(1);
    at(2000);
    assertThat(node.millis(3)).containsExactly(18.0, 28.0);
    assertThat(node.millis(1)).isEmpty();
    assertThat(node.millis(2)).isEmpty();
  }

  @Test
  void aReleasedTailJoinsTheBackOfTheQueueWithoutANewDelay() {
    node.send(paced(1, 5).setLimitRows(100));
    node.send(paced(2, 0));
    node.send(paced(3, 0));
    at(20);
    node.send(paced(1, 5).clearX().setFromRow(100));
    at(100);
    assertThat(node.millis(3)).containsExactly(45.0, 55.0);
    assertThat(node.millis(1)).containsExactly(15.0, 65.0);
  }

  @Test
  void aNodeThatIsStillOnTheHeadGoesOnWithTheTail() {
    node.send(paced(1, 5).setLimitRows(100));
    node.send(paced(2, 0));
    at(10);
    node.send(paced(1, 0).clearX());
    at(100);
    assertThat(node.millis(1)).containsExactly(15.0, 25.0);
    assertThat(node.millis(2)).containsExactly(35.0, 45.0);
  }

  @Test
  void lostProductsAreSentAgainAtOnceAndTakeNobodysTurn() {
    node.send(paced(1, 0));
    node.send(paced(2, 0));
    at(25);
    node.send(paced(1, 0).clearX().setFromRow(100));
    at(100);
    assertThat(node.millis(1)).containsExactly(10.0, 20.0, 25.0);
    assertThat(node.millis(2)).containsExactly(30.0, 40.0);
  }

  @Test
  void lateTimersDoNotAddUpAlongTheQueue() {
    node.loop.latenessNanos = 1_000_000;
    for (int batch = 1; batch <= 10; batch++) {
      node.send(paced(batch, 0));
    }
    at(1000);
    assertThat(node.millis(10)).containsExactly(191.0, 201.0);
  }

  @Test
  void withoutAPaceDelaysOverlapAndNothingWaitsForATurn() {
    node.send(paced(1, 50));
    node.send(paced(2, 7).setProductNanos(0));
    node.send(paced(3, 5).setProductNanos(0));
    at(100);
    assertThat(node.millis(2)).containsOnly(7.0);
    assertThat(node.millis(3)).containsOnly(5.0);
  }
}
