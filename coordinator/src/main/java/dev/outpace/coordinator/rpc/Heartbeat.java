package dev.outpace.coordinator.rpc;

import dev.outpace.coordinator.transit.TransitMeter;
import dev.outpace.runtime.rpc.NettyLoop;
import io.grpc.Context;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Tells a client twice a second that its call is making progress: bytes of it are arriving, or the
 * coordinator is at work on it. A client cannot see either for itself, and gives up on silence.
 */
public final class Heartbeat {
  private static final long PERIOD_NANOS = 500_000_000;

  private final NettyLoop loop;
  private final BooleanSupplier working;
  private final Runnable beat;
  private final Context call = Context.current();
  private final LongSupplier received = TransitMeter.bytesReceived();
  private long receivedBefore;

  private Heartbeat(NettyLoop loop, BooleanSupplier working, Runnable beat) {
    this.loop = loop;
    this.working = working;
    this.beat = beat;
  }

  /** For the call whose handler asks, until it ends. Both callbacks run on the loop. */
  public static void start(NettyLoop loop, BooleanSupplier working, Runnable beat) {
    loop.run(new Heartbeat(loop, working, beat)::schedule);
  }

  private void schedule() {
    loop.after(PERIOD_NANOS, this::tick);
  }

  private void tick() {
    // A call's context is cancelled however the call ends.
    if (!call.isCancelled()) {
      long receivedNow = received.getAsLong();
      if (receivedNow != receivedBefore || working.getAsBoolean()) {
        beat.run();
      }
      receivedBefore = receivedNow;
      schedule();
    }
  }
}
