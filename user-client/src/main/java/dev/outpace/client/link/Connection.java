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
import dev.outpace.v1.Packed;
import dev.outpace.v1.StatusRequest;
import dev.outpace.v1.Terms;
import dev.outpace.v1.UsersGrpc;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Every call that a client can make. Safe for many threads; failures are {@link OutpaceException}s.
 * Queries share one stream that reconnects by itself. The other calls are rare, and each dials
 * anew, so that it finds a coordinator that has moved. Where there are several, all go to one, and
 * on to another when that fails. No call waits longer than {@link Silence#LIMIT} for a coordinator
 * that says nothing, and none is cut off for being slow, unless its caller set a deadline.
 */
public final class Connection implements AutoCloseable {
  private final Duration silenceLimit;
  private final SharedLoop shared;
  private final NettyLoop loop;
  private final Route route;
  private final QueryStream queries;
  private final Calls calls;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Connection(
      Route route, Duration silenceLimit, SharedLoop shared, @Nullable Executor decoding) {
    this.route = route;
    this.silenceLimit = silenceLimit;
    this.shared = shared;
    this.loop = shared.loop();
    FailureDetector detector = shared.detector(route);
    this.queries =
        new QueryStream(loop, route, detector, silenceLimit, new AnswerDecoder(loop, decoding));
    this.calls = new Calls(loop, route, detector);
    shared.add(queries, route);
  }

  /** Dials nothing yet. */
  public static Connection open(Endpoint endpoint) {
    return open(endpoint, Silence.LIMIT);
  }

  /** A connection that gives up on a silent coordinator after this long. */
  public static Connection open(Endpoint endpoint, Duration silenceLimit) {
    return new Connection(
        new Route(endpoint, System::nanoTime), silenceLimit, new SharedLoop(), null);
  }

  /**
   * Another connection to the same cluster, with a socket and a query stream of its own, on this
   * one's threads. Each must be closed; the threads end with the last.
   *
   * @param decoding runs all its decoding, so that one user's never holds up another's messages
   */
  public Connection sibling(Executor decoding) {
    checkOpen();
    return new Connection(route, silenceLimit, shared, decoding);
  }

  /** A connection on this one's threads that goes elsewhere, such as to one chosen coordinator. */
  public Connection to(Endpoint other) {
    checkOpen();
    return new Connection(new Route(other, System::nanoTime), silenceLimit, shared, null);
  }

  public ClusterStatus status() {
    return status(silenceLimit);
  }

  /** Gives up after this much silence, if that is sooner than usual. */
  public ClusterStatus status(Duration patience) {
    return read(AdminGrpc.getStatusMethod(), StatusRequest.getDefaultInstance(), patience);
  }

  public void inject(Fault fault) {
    var unused = administer(AdminGrpc.getInjectMethod(), fault);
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
      node = administer(AdminGrpc.getCatchDecoderMethod(), request).getNode();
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
      String name, MatrixSource w, Field field, Design design, DoubleConsumer progress)
      throws IOException {
    return load(ModelSpecs.of(name, Quantization.of(field), w.cols(), design), w, progress);
  }

  /**
   * Returns once the model is durable and can be served.
   *
   * @param spec from {@link ModelSpecs}
   * @param progress told how much of the whole load is done, from 0 to 1
   * @throws IOException if W cannot be read
   */
  public RemoteModel load(ModelSpec spec, MatrixSource w, DoubleConsumer progress)
      throws IOException {
    return calls.change(
        AdminGrpc.getLoadMethod(), silenceLimit, call -> new Upload(call, w, spec, progress).run());
  }

  public RemoteModel describe(String name) {
    return describe(name, silenceLimit);
  }

  /** Gives up after this much silence, if that is sooner than usual. */
  public RemoteModel describe(String name, Duration patience) {
    DescribeRequest request = DescribeRequest.newBuilder().setModel(name).build();
    return new RemoteModel(read(UsersGrpc.getDescribeMethod(), request, patience), null);
  }

  public void drop(String name) {
    DropRequest request = DropRequest.newBuilder().setModel(name).build();
    var unused = administer(AdminGrpc.getDropMethod(), request);
  }

  public List<ModelSummary> list() {
    ListModelsRequest request = ListModelsRequest.getDefaultInstance();
    return read(InferenceGrpc.getListModelsMethod(), request, silenceLimit).getModelsList();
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

  /**
   * Runs a task on the network thread, where a query is sent without a further change of threads.
   */
  public void after(long delayNanos, Runnable task) {
    if (delayNanos > 0) {
      loop.after(delayNanos, task);
    } else {
      loop.run(task);
    }
  }

  /** Like {@link #query}, but waits while this connection's own queries would fill the cluster. */
  CompletableFuture<Reply> pacedQuery(RemoteModel model, Packed x, Terms terms, Timeout timeout) {
    return submit(new PendingQuery(model, x, terms, timeout, true));
  }

  NettyLoop loop() {
    return loop;
  }

  /** Completes once no query can be answered any more, with the reason. */
  CompletableFuture<OutpaceException> ended() {
    return queries.ended;
  }

  private CompletableFuture<Reply> submit(PendingQuery query) {
    loop.run(() -> queries.submit(query));
    // A loop that has closed drops the task.
    if (closed.get()) {
      query.reply.completeExceptionally(Errors.closed());
    }
    return query.reply;
  }

  /** Makes a call that needs the admin token, and returns its last reply. */
  public <Q, A> A administer(MethodDescriptor<Q, A> method, Q request) {
    return calls.change(method, silenceLimit, call -> call.exchange(request));
  }

  private <Q, A> A read(MethodDescriptor<Q, A> method, Q request, Duration patience) {
    return calls.read(method, request, Comparators.min(patience, silenceLimit));
  }

  private void checkOpen() {
    if (closed.get()) {
      throw Errors.closed();
    }
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      calls.close();
      queries.ended.complete(Errors.closed());
      loop.run(() -> queries.close(Errors.closed()));
      shared.remove(queries);
    }
  }
}
