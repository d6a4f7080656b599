package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.members.LinkTimes;

/**
 * The moment at which the computation was over. Its critical path runs through the node that sent
 * last.
 *
 * @param nanos on the loop's clock
 * @param done D(t) of equation (2) at that moment
 * @param queueNanos how long that node had been busy with earlier batches
 * @param linkNanos how long X and its last products took on its emulated link
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record StopMoment(long nanos, int[] done, long queueNanos, long linkNanos) {
  static StopMoment at(long nanos, BatchContext batch, int[] done) {
    int critical = batch.received().latestSender();
    LinkTimes link = batch.node(critical).linkTimes(batch.id());
    return new StopMoment(
        nanos,
        done,
        batch.received().queueNanos(critical),
        link.workNanos() + link.productsNanos());
  }
}
