package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A blocking call that may take any time, but ends once the coordinator has been silent for too
 * long. Any byte of a reply breaks the silence. Where a call takes long, the coordinator sends
 * empty replies while it makes progress, so only the last reply counts. For one calling thread;
 * failures are {@link OutpaceException}s.
 */
final class WatchedCall<Q, A> implements FailureDetector.Waiter, AutoCloseable {
  /** Whether another coordinator might do better. */
  enum Ending {
    /** It would not: the call succeeded, or failed for a reason of its own. */
    FINAL,
    /** The connection could not be made, or broke. */
    BROKEN,
    /** The coordinator said that it cannot serve just now. */
    UNFIT,
    /** The client has moved to another. */
    ABANDONED
  }

  private final AuthenticatedChannel channel;
  private final Endpoint endpoint;
  private final Duration silenceLimit;
  private final ClientCall<Q, A> call;
  private final long beganNanos = System.nanoTime();

  // Shared with the network thread, under this object's lock.
  private final Silence silence = new Silence();
  private boolean heard;
  private boolean endedByCoordinator;
  private long heardNanos = beganNanos - Silence.LIMIT.toNanos();
  private Ending ending = Ending.FINAL;
  private @Nullable A lastReply;
  private boolean ended;
  private @Nullable OutpaceException failure;

  /** Starts the call on a channel that it then owns. */
  WatchedCall(
      AuthenticatedChannel channel,
      Endpoint endpoint,
      MethodDescriptor<Q, A> method,
      Duration silenceLimit) {
    this.channel = channel;
    this.endpoint = endpoint;
    this.silenceLimit = silenceLimit;
    this.call = channel.newCall(method, this::bytesArrived, this::trailersArrived);
    call.start(new Listener(), new Metadata());
    call.request(Integer.MAX_VALUE);
  }

  /** Waits until the link has taken the earlier messages, so that they never pile up. */
  void write(Q message) {
    await(() -> ended || call.isReady());
    call.sendMessage(message);
  }

  /** Sends a call's only message, and returns the last reply. */
  A exchange(Q request) {
    call.sendMessage(request);
    return finish();
  }

  /** Says that nothing more will be sent, and returns the last reply. */
  A finish() {
    return finish(interim -> {});
  }

  /** The same. While it waits, it shows the latest reply to {@code interim} again and again. */
  A finish(Consumer<A> interim) {
    call.halfClose();
    await(
        () -> {
          if (!ended && lastReply != null) {
            interim.accept(lastReply);
          }
          return ended;
        });
    synchronized (this) {
      return Objects.requireNonNull(lastReply, "The call ended without a reply.");
    }
  }

  /** Ends the call, from any thread. The first end is the one that counts. */
  void end(@Nullable OutpaceException cause) {
    end(cause, Ending.FINAL);
  }

  private synchronized void end(@Nullable OutpaceException cause, Ending how) {
    if (!ended) {
      ended = true;
      failure = cause;
      ending = how;
      notifyAll();
    }
  }

  /** Ends the call if its coordinator is no longer the one in use. */
  void abandonUnless(Predicate<Address> inUse) {
    if (!inUse.test(channel.address())) {
      end(new OutpaceException(Reason.UNAVAILABLE, endpoint.absent()), Ending.ABANDONED);
    }
  }

  synchronized Ending ending() {
    return ending;
  }

  @Override
  public synchronized boolean waiting() {
    return !ended;
  }

  @Override
  public long beganNanos() {
    return beganNanos;
  }

  @Override
  public synchronized long heardNanos() {
    return heardNanos;
  }

  /**
   * Time between two waits is the caller's own, such as for reading a file, and does not count. A
   * write that goes through does not break the silence: a paused process's kernel takes megabytes.
   */
  private synchronized void await(BooleanSupplier done) {
    silence.skipTo(System.nanoTime());
    try {
      while (!done.getAsBoolean()) {
        TimeUnit.NANOSECONDS.timedWait(this, Math.min(Silence.TICK_NANOS, silenceLimit.toNanos()));
        if (silence.read(System.nanoTime()).compareTo(silenceLimit) >= 0) {
          end(Errors.silent(silenceLimit));
        }
      }
    } catch (InterruptedException e) {
      throw Errors.interrupted();
    }
    if (failure != null) {
      // It was made on the network thread, and the caller wants to see its own stack.
      failure.fillInStackTrace();
      throw failure;
    }
  }

  private synchronized void bytesArrived() {
    heard = true;
    heardNanos = System.nanoTime();
    silence.restart(heardNanos);
  }

  private synchronized void trailersArrived() {
    endedByCoordinator = true;
  }

  @Override
  public void close() {
    channel.close();
  }

  private final class Listener extends ClientCall.Listener<A> {
    @Override
    public void onMessage(A reply) {
      synchronized (WatchedCall.this) {
        lastReply = reply;
      }
    }

    @Override
    public void onReady() {
      synchronized (WatchedCall.this) {
        WatchedCall.this.notifyAll();
      }
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      synchronized (WatchedCall.this) {
        if (status.isOk()) {
          end(null);
        } else if (endedByCoordinator && status.getCode() == Status.Code.UNAVAILABLE) {
          end(Errors.of(status.getCode(), String.valueOf(status.getDescription())), Ending.UNFIT);
        } else {
          end(
              Errors.of(status, endpoint, heard),
              Errors.isOutage(status) ? Ending.BROKEN : Ending.FINAL);
        }
      }
    }
  }
}
