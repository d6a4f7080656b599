package dev.outpace.system.simulation;

import com.google.protobuf.MessageLite;
import dev.outpace.runtime.loop.Peer;
import java.util.function.Consumer;

/**
 * One direction of a stream. It takes any amount at once, as bloated buffers do, and carries it in
 * order at the link's speed. It delays frames, loses them, and repeats them much later.
 */
final class FakePipe<M extends MessageLite> implements Peer<M> {
  private final Timeline time;
  private final FakeLink link;
  private final Runnable hangUp;
  Consumer<M> receiver;
  long carriedBytes;
  long frames;
  private long freeNanos;
  private long lastArrival;

  FakePipe(Timeline time, FakeLink link, Runnable hangUp) {
    this.time = time;
    this.link = link;
    this.hangUp = hangUp;
  }

  @Override
  public void send(M frame) {
    // A stream whose first frame is lost is a stream that never opened.
    if (frames++ > 0 && happens(link.trouble)) {
      return;
    }
    int bytes = frame.getSerializedSize();
    carriedBytes += bytes;
    freeNanos = Math.max(time.now(), freeNanos) + (long) link.speed.sendingNanos(bytes);
    long jitter = time.jitter((happens(link.trouble / 8) ? 200 : 1) * Timeline.MILLI);
    lastArrival = Math.max(lastArrival, freeNanos + link.speed.delayNanos() + jitter);
    long delay = lastArrival - time.now();
    time.after(delay, () -> receiver.accept(frame));
    if (happens(link.trouble)) {
      time.after(delay + time.jitter(100 * Timeline.MILLI), () -> receiver.accept(frame));
    }
  }

  /** How long until all that has been sent has arrived. */
  long backlogNanos() {
    return Math.max(0, lastArrival - time.now());
  }

  private boolean happens(double chance) {
    return chance > 0 && time.random.nextDouble() < chance;
  }

  @Override
  public int pieceBytes() {
    return link.pieceBytes;
  }

  @Override
  public boolean congested() {
    return false;
  }

  @Override
  public void close(String reason) {
    hangUp.run();
  }
}
