package dev.outpace.coordinator.core.batch;

import dev.outpace.runtime.loop.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The emulated radio link to the users. It sends one batch at a time, in order of readiness. */
final class Downlink {
  /** One batch's turn on the link. Cancelling it frees the link. */
  private final class Turn implements Loop.Timer {
    final long readyNanos;
    final long lengthNanos;
    final LongConsumer sent;
    long startNanos;
    Loop.Timer timer = Loop.Timer.NONE;

    Turn(long readyNanos, long lengthNanos, LongConsumer sent) {
      this.readyNanos = readyNanos;
      this.lengthNanos = lengthNanos;
      this.sent = sent;
    }

    @Override
    public void cancel() {
      if (equals(sending)) {
        timer.cancel();
        freeSinceNanos = loop.nanos();
        sending = null;
        sendWaiting();
      } else {
        waiting.remove(this);
      }
    }
  }

  private final Loop loop;
  private final Queue<Turn> waiting = new ArrayDeque<>();
  private @Nullable Turn sending;

  /** When the last turn was due to end; a late timer must not slow the link down. */
  private long freeSinceNanos;

  Downlink(Loop loop) {
    this.loop = loop;
    freeSinceNanos = loop.nanos();
  }

  /**
   * Queues a batch. One that emulates no downlink passes at once.
   *
   * @param readyNanos when it could have started, which may be past: its check runs meanwhile
   * @param sent told when the sending began, once it has ended
   */
  Loop.Timer send(long readyNanos, long lengthNanos, LongConsumer sent) {
    if (lengthNanos == 0) {
      sent.accept(readyNanos);
      return Loop.Timer.NONE;
    }
    Turn turn = new Turn(readyNanos, lengthNanos, sent);
    waiting.add(turn);
    sendWaiting();
    return turn;
  }

  private void sendWaiting() {
    while (sending == null && !waiting.isEmpty()) {
      Turn turn = waiting.remove();
      sending = turn;
      turn.startNanos = turn.readyNanos + Math.max(0, freeSinceNanos - turn.readyNanos);
      long left = turn.startNanos + turn.lengthNanos - loop.nanos();
      if (left <= 0) {
        end(turn);
      } else {
        turn.timer =
            loop.after(
                left,
                () -> {
                  end(turn);
                  sendWaiting();
                });
      }
    }
  }

  private void end(Turn turn) {
    freeSinceNanos = turn.startNanos + turn.lengthNanos;
    sending = null;
    turn.sent.accept(turn.startNanos);
  }
}
