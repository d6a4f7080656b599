package dev.outpace.client.link;

import com.google.common.collect.Comparators;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.CatchDecoderRequest;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.DescribeRequest;
import dev.outpace.v1.DropRequest;
import dev.outpace.v1.Fault;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.ListModelsRequest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSummary;
import dev.outpace.v1.StatusRequest;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Every call that a client can make. Safe for many threads; failures are {@link OutpaceException}s.
 * Queries share one stream that reconnects by itself. The other calls are rare, and each dials
 * anew, so that it finds a coordinator that has moved. No call waits longer than {@link
 * Silence#LIMIT} for a coordinator that says nothing, and none is cut off for being slow, unless
 * its caller set a deadline.
 */
public final class Connection implements AutoCloseable {
  private final Endpoint endpoint;
  private final Duration silenceLimit;
  private final SharedLoop shared;
  private final NettyLoop loop;
  private final QueryStream queries;
  private final Set<WatchedCall<?, ?>> calls = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closed = new AtomicBoolean();

  private Connection(
      Endpoint endpoint, Duration silenceLimit, SharedLoop shared, @Nullable Executor decoding) {
    this.endpoint = endpoint;
    this.silenceLimit = silenceLimit;
    this.shared = shared;
    this.loop = shared.loop();
    this.queries = new QueryStream(loop, endpoint, silenceLimit, new AnswerDecoder(loop, decoding));
    shared.add(queries);
  }

  /** Dials nothing yet. */
  public static Connection open(Endpoint endpoint) {
    return open(endpoint, Silence.LIMIT);
  }

  /** A connection that gives up on a silent coordinator after this long. */
  public static Connection open(Endpoint endpoint, Duration silenceLimit) {
    return new Connection(endpoint, silenceLimit, new SharedLoop(), null);
  }

  /**
   * Another connection to the same cluster, with a socket and a query stream of its own, on this
   * one's threads. Each must be closed; the threads end with the last.
   *
   * @param decoding runs all its decoding, so that one user's never holds up another's messages
   */
  public Connection sibling(Executor decoding) {
    checkOpen();
    return new Connection(endpoint, silenceLimit, shared, decoding);
  }

  public ClusterStatus status() {
    return status(silenceLimit);
  }

  /** Gives up after this much silence, if that is sooner than usual. */
  public ClusterStatus status(Duration patience) {
    return call(
        Role.USER, AdminGrpc.getStatusMethod(), StatusRequest.getDefaultInstance(), patience);
  }

  public void inject(Fault fault) {
    var unused = call(Role.ADMIN, AdminGrpc.getInjectMethod(), fault, silenceLimit);
  }

  /**
   * Waits until some node is decoding, and names it. Its result is withheld. The failure is a
   * {@code TIMEOUT} only if no node decoded in this time.
   */
  public String catchDecoder(Duration timeout) {
    CatchDecoderRequest request =
        CatchDecoderRequest.newBuilder().setTimeoutNanos(timeout.toNanos()).build();
    String node;
    try {
      node = call(Role.ADMIN, AdminGrpc.getCatchDecoderMethod(), request, silenceLimit).getNode();
    } catch (OutpaceException e) {
      throw e.reason() == Reason.TIMEOUT
          ? new OutpaceException(Reason.UNAVAILABLE, String.valueOf(e.getMessage()))
          : e;
    }
    if (node.isEmpty()) {
      throw new OutpaceException(Reason.TIMEOUT, "No node decoded in time; send more requests.");
    }
    return node;
  }

  /** Loads W under a design of the caller's own, at the default tolerance. */
  public RemoteModel load(
      String name, MatrixSource w, Field field, Design design, IntConsumer rowsDone)
      throws IOException {
    return load(ModelSpecs.of(name, Quantization.of(field), w.cols(), design), w, rowsDone);
  }

  /**
   * Returns once the model is durable and can be served.
   *
   * @param spec from {@link ModelSpecs}
   * @param rowsDone told how many rows have been sent so far
   * @throws IOException if W cannot be read
   */
  public RemoteModel load(ModelSpec spec, MatrixSource w, IntConsumer rowsDone) throws IOException {
    var call = start(Role.ADMIN, AdminGrpc.getLoadMethod(), silenceLimit);
    try (call) {
      return new Upload(call, w, spec, rowsDone).run();
    } finally {
      calls.remove(call);
    }
  }

  public RemoteModel describe(String name) {
    return describe(name, silenceLimit);
  }

  /** Gives up after this much silence, if that is sooner than usual. */
  public RemoteModel describe(String name, Duration patience) {
    DescribeRequest request = DescribeRequest.newBuilder().setModel(name).build();
    return new RemoteModel(call(Role.USER, UsersGrpc.getDescribeMethod(), request, patience), null);
  }

  public void drop(String name) {
    DropRequest request = DropRequest.newBuilder().setModel(name).build();
    var unused = call(Role.ADMIN, AdminGrpc.getDropMethod(), request, silenceLimit);
  }

  public List<ModelSummary> list() {
    ListModelsRequest request = ListModelsRequest.getDefaultInstance();
    return call(Role.USER, InferenceGrpc.getListModelsMethod(), request, silenceLimit)
        .getModelsList();
  }

  /**
   * Sends vectors that go into one batch together, at once and with a strict timeout. The future
   * completes on the network thread, so whatever follows it must not block.
   *
   * @param x one row for each vector
   */
  public CompletableFuture<Reply> query(
      RemoteModel model, Matrix x, Terms terms, Duration timeout) {
    return submit(new PendingQuery(model, Matrices.pack(x), terms, Timeout.of(timeout), false));
  }

  /** Like {@link #query}, but waits while this connection's own queries would fill the cluster. */
  CompletableFuture<Reply> pacedQuery(RemoteModel model, Matrix x, Terms terms, Timeout timeout) {
    return submit(new PendingQuery(model, Matrices.pack(x), terms, timeout, true));
  }

  private CompletableFuture<Reply> submit(PendingQuery query) {
    loop.run(() -> queries.submit(query));
    // A loop that has closed drops the task.
    if (closed.get()) {
      query.reply.completeExceptionally(Errors.closed());
    }
    return query.reply;
  }

  private <Q, A> A call(Role role, MethodDescriptor<Q, A> method, Q request, Duration patience) {
    var call = start(role, method, Comparators.min(patience, silenceLimit));
    try (call) {
      return call.exchange(request);
    } finally {
      calls.remove(call);
    }
  }

  private <Q, A> WatchedCall<Q, A> start(
      Role role, MethodDescriptor<Q, A> method, Duration patience) {
    checkOpen();
    AuthenticatedChannel channel = AuthenticatedChannel.open(endpoint, role, loop);
    WatchedCall<Q, A> call = new WatchedCall<>(channel, endpoint, method, patience);
    calls.add(call);
    if (closed.get()) {
      call.end(Errors.closed());
    }
    return call;
  }

  private void checkOpen() {
    if (closed.get()) {
      throw Errors.closed();
    }
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      for (WatchedCall<?, ?> call : calls) {
        call.end(Errors.closed());
        call.close();
      }
      loop.run(() -> queries.close(Errors.closed()));
      shared.remove(queries);
    }
  }
}
