package dev.outpace.client.link;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks one coordinator whether it serves, with gRPC's standard health check. It keeps a connection
 * of its own, so that a check never waits behind a large query. For the loop's thread.
 */
final class HealthProbe implements AutoCloseable {
  /** A connection that has been quiet for this long may lead nowhere any more. */
  private static final long STALE_NANOS = 5_000_000_000L;

  final HealthRecord record = new HealthRecord();

  private final NettyLoop loop;
  private final Endpoint coordinator;
  private final LongConsumer onServing;
  private @Nullable ManagedChannel channel;
  private @Nullable Check open;
  private long askedNanos;

  /** {@code onServing} is given the time at which the check was sent. */
  HealthProbe(NettyLoop loop, Endpoint coordinator, LongConsumer onServing) {
    this.loop = loop;
    this.coordinator = coordinator;
    this.onServing = onServing;
    this.askedNanos = loop.nanos() - STALE_NANOS;
  }

  /** Sends a check, unless one is on its way or the last was sent less than this long ago. */
  void ask(long gapNanos) {
    long now = loop.nanos();
    if (now - askedNanos >= STALE_NANOS) {
      close();
    } else if (open != null || now - askedNanos < gapNanos) {
      return;
    }
    askedNanos = now;
    record.asked(now);
    // A caller's cancelled context must not pass for the coordinator's failure.
    Context outer = Context.ROOT.attach();
    try {
      channel = channel == null ? Channels.open(coordinator, loop) : channel;
      ClientCall<HealthCheckRequest, HealthCheckResponse> call =
          channel.newCall(HealthGrpc.getCheckMethod(), CallOptions.DEFAULT);
      open = new Check();
      call.start(open, new Metadata());
      call.request(1);
      call.sendMessage(HealthCheckRequest.getDefaultInstance());
      call.halfClose();
    } catch (IOException | BadInputException e) {
      record.answered(false, now, now);
    } finally {
      Context.ROOT.detach(outer);
    }
  }

  @Override
  public void close() {
    open = null;
    if (channel != null) {
      channel.shutdownNow();
      channel = null;
    }
  }

  private final class Check extends ClientCall.Listener<HealthCheckResponse> {
    private volatile boolean serving;

    @Override
    public void onMessage(HealthCheckResponse reply) {
      serving = reply.getStatus() == HealthCheckResponse.ServingStatus.SERVING;
    }

    /** gRPC may report the end from inside a send, so the rest waits for its turn. */
    @Override
    public void onClose(Status status, Metadata trailers) {
      loop.run(() -> loop.after(0, () -> ended(status)));
    }

    private void ended(Status status) {
      if (!equals(open)) {
        return;
      }
      open = null;
      if (!status.isOk()) {
        close();
      }
      record.answered(serving, askedNanos, loop.nanos());
      if (serving) {
        onServing.accept(askedNanos);
      }
    }
  }
}
