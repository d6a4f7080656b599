package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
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
import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntConsumer;

/**
 * Every call that a client can make. Safe for many threads; failures are {@link OutpaceException}s.
 * Queries share one stream that reconnects by itself. The other calls are rare, and each dials
 * anew, so that it finds a coordinator that has moved.
 */
public final class Connection implements AutoCloseable {
  private static final Duration CALL_TIMEOUT = Duration.ofSeconds(20);

  private final Endpoint endpoint;
  private final NettyLoop loop;
  private final QueryStream queries;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Connection(Endpoint endpoint) {
    this.endpoint = endpoint;
    this.loop = new NettyLoop(Runtime.getRuntime().availableProcessors(), this::abandon);
    this.queries = new QueryStream(loop, endpoint);
  }

  /** Dials nothing yet. */
  public static Connection open(Endpoint endpoint) {
    return new Connection(endpoint);
  }

  public ClusterStatus status() {
    return status(CALL_TIMEOUT);
  }

  public ClusterStatus status(Duration timeout) {
    return call(
        Role.USER, channel -> admin(channel, timeout).status(StatusRequest.getDefaultInstance()));
  }

  public void inject(Fault fault) {
    var unused = call(Role.ADMIN, channel -> admin(channel, CALL_TIMEOUT).inject(fault));
  }

  /** Waits until some node is decoding, and names it. Its result is withheld. */
  public String catchDecoder(Duration timeout) {
    CatchDecoderRequest request = CatchDecoderRequest.getDefaultInstance();
    return call(Role.ADMIN, channel -> admin(channel, timeout).catchDecoder(request)).getNode();
  }

  /**
   * Returns once the model is durable and can be served.
   *
   * @param rowsDone told how many rows have been sent so far
   * @throws IOException if W cannot be read
   */
  public RemoteModel load(
      String name, MatrixSource w, Field field, Design design, IntConsumer rowsDone)
      throws IOException {
    Limits.checkModelName(name);
    Limits.checkModelSize(field.arithmetic(), w.rows(), w.cols());
    ModelSpec spec =
        ModelSpec.newBuilder()
            .setName(name)
            .setField(field.label())
            .setCols(w.cols())
            .setDesign(Designs.pack(design))
            .build();
    try (AuthenticatedChannel line = dial(Role.ADMIN)) {
      new Upload(AdminGrpc.newBlockingV2Stub(line.authorised()).load(), w, field, rowsDone)
          .run(spec);
    } catch (StatusRuntimeException e) {
      throw Errors.of(e.getStatus(), endpoint);
    }
    return describe(name);
  }

  public RemoteModel describe(String name) {
    return describe(name, CALL_TIMEOUT);
  }

  public RemoteModel describe(String name, Duration timeout) {
    DescribeRequest request = DescribeRequest.newBuilder().setModel(name).build();
    return new RemoteModel(
        call(
            Role.USER,
            channel ->
                UsersGrpc.newBlockingStub(channel).withDeadlineAfter(timeout).describe(request)));
  }

  public void drop(String name) {
    DropRequest request = DropRequest.newBuilder().setModel(name).build();
    var unused = call(Role.ADMIN, channel -> admin(channel, CALL_TIMEOUT).drop(request));
  }

  public List<ModelSummary> list() {
    return call(
            Role.USER,
            channel ->
                InferenceGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(CALL_TIMEOUT)
                    .listModels(ListModelsRequest.getDefaultInstance()))
        .getModelsList();
  }

  /**
   * Sends vectors that go into one batch together. The future completes on the network thread, so
   * whatever follows it must not block.
   *
   * @param x one row for each vector
   */
  public CompletableFuture<Reply> query(
      RemoteModel model, Matrix x, Terms terms, Duration timeout) {
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    Packed packed = Matrices.pack(x);
    loop.run(() -> queries.submit(model, packed, terms, timeout, reply));
    // A loop that has closed drops the task.
    if (closed.get()) {
      reply.completeExceptionally(closedError());
    }
    return reply;
  }

  private <T> T call(Role role, Function<Channel, T> rpc) {
    try (AuthenticatedChannel line = dial(role)) {
      return rpc.apply(line.authorised());
    } catch (StatusRuntimeException e) {
      throw Errors.of(e.getStatus(), endpoint);
    }
  }

  private AuthenticatedChannel dial(Role role) {
    if (closed.get()) {
      throw closedError();
    }
    return AuthenticatedChannel.open(endpoint, role, loop);
  }

  private static AdminGrpc.AdminBlockingStub admin(Channel channel, Duration timeout) {
    return AdminGrpc.newBlockingStub(channel).withDeadlineAfter(timeout);
  }

  private void abandon(Throwable bug) {
    OutpaceException cause =
        new OutpaceException(Reason.FAILED, "The client failed (" + bug + "); connect again.");
    cause.initCause(bug);
    loop.run(() -> queries.close(cause));
  }

  private static OutpaceException closedError() {
    return new OutpaceException(Reason.FAILED, "The client is closed; connect again.");
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      loop.run(() -> queries.close(closedError()));
      loop.close();
    }
  }
}
