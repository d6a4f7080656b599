package dev.outpace.system.simulation;

import dev.outpace.runtime.loop.Peer;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** One direction of a stream. It delays messages, loses them, and repeats them much later. */
final class FakePipe<M> implements Peer<M> {
  private final Timeline time;
  private final SplittableRandom random;
  private final DoubleSupplier trouble;
  private final Runnable hangUp;
  Consumer<M> receiver;
  private long lastArrival;

  FakePipe(Timeline time, SplittableRandom random, DoubleSupplier trouble, Runnable hangUp) {
    this.time = time;
    this.random = random;
    this.trouble = trouble;
    this.hangUp = hangUp;
  }

  @Override
  public void send(M message) {
    // A stream whose first message is lost is a stream that never opened.
    if (lastArrival > 0 && random.nextDouble() < trouble.getAsDouble()) {
      return;
    }
    long jitter = random.nextDouble() < trouble.getAsDouble() / 8 ? 200 : 1;
    lastArrival = Math.max(lastArrival, time.now() + 1 + random.nextLong(jitter * Timeline.MILLI));
    long delay = lastArrival - time.now();
    time.after(delay, () -> receiver.accept(message));
    if (random.nextDouble() < trouble.getAsDouble()) {
      time.after(delay + random.nextLong(100 * Timeline.MILLI), () -> receiver.accept(message));
    }
  }

  @Override
  public boolean congested() {
    return random.nextDouble() < trouble.getAsDouble() / 8;
  }

  @Override
  public void close(String reason) {
    hangUp.run();
  }
}
