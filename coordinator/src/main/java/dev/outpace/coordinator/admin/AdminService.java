package dev.outpace.coordinator.admin;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.CoordinatorConfig;
import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.replication.Committer;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.coordinator.rpc.LongReply;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.ModelFit;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.CatchDecoderReply;
import dev.outpace.v1.CatchDecoderRequest;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.DropReply;
import dev.outpace.v1.DropRequest;
import dev.outpace.v1.Fault;
import dev.outpace.v1.InjectReply;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.StatusRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Status, loading and faults. Runs off the loop. */
public final class AdminService extends AdminGrpc.AdminImplBase {
  /** Each load blocks a thread while the nodes fetch, and fetching needs threads too. */
  public static final int LOADS_AT_ONCE = 4;

  private static final Logger LOG = LoggerFactory.getLogger(AdminService.class);

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore store;
  private final Committer committer;
  private final CoordinatorConfig config;
  private final String metricsUrl;
  private final Semaphore loads = new Semaphore(LOADS_AT_ONCE);

  public AdminService(
      NettyLoop loop,
      CoordinatorCore core,
      ModelStore store,
      Committer committer,
      CoordinatorConfig config,
      String metricsUrl) {
    this.loop = loop;
    this.core = core;
    this.store = store;
    this.committer = committer;
    this.config = config;
    this.metricsUrl = metricsUrl;
  }

  @Override
  public void status(StatusRequest request, StreamObserver<ClusterStatus> reply) {
    Handlers.answer(reply, this::status);
  }

  public ClusterStatus status() {
    return loop.ask(this::nodes)
        .setId(config.group().name())
        .addAllCoordinators(committer.statuses())
        .setPid(ProcessHandle.current().pid())
        .setMetricsUrl(metricsUrl)
        .setFreeDiskBytes(store.freeBytes())
        .setBatchVectors(config.users())
        .setDelay(config.delays().spec())
        .setPaced(config.paced())
        .build();
  }

  private ClusterStatus.Builder nodes() {
    List<Link> links = Link.resized(config.links(), core.size());
    return ClusterStatus.newBuilder()
        .setSize(core.size())
        .addAllEdges(core.edges())
        .addAllSpares(core.spares())
        .setLink(
            links.isEmpty() ? "none" : String.join(",", links.stream().map(Link::spec).toList()));
  }

  @Override
  public StreamObserver<LoadPart> load(StreamObserver<LoadReply> outbound) {
    var call = (ServerCallStreamObserver<LoadReply>) outbound;
    LongReply<LoadReply> reply = new LongReply<>(call, LoadReply.getDefaultInstance());
    LoadCall load = open(call, reply);
    Heartbeat.start(loop, load::working, () -> reply.stillWorking(load.interim()));
    return load;
  }

  /** A load that lasts as long as this call, of either service. For the call's handler. */
  public LoadCall open(ServerCallStreamObserver<?> call, StreamObserver<LoadReply> reply) {
    boolean admitted = loads.tryAcquire();
    LoadCall load =
        new LoadCall(
            reply,
            store,
            spec -> {
              if (!admitted) {
                throw new Refusal(
                    Status.Code.RESOURCE_EXHAUSTED,
                    LOADS_AT_ONCE + " models are being loaded already; wait for one to finish.");
              }
              loop.await(() -> core.checkRoom(spec.getName()));
              loop.await(() -> core.checkSize(spec));
              ModelFit.check(status(), spec);
            });
    Runnable ended =
        () -> {
          load.release();
          if (admitted) {
            loads.release();
          }
        };
    call.setOnCancelHandler(ended);
    call.setOnCloseHandler(ended);
    return load;
  }

  @Override
  public void drop(DropRequest request, StreamObserver<DropReply> reply) {
    Handlers.answer(
        reply,
        () -> {
          store.drop(request.getModel());
          return DropReply.getDefaultInstance();
        });
  }

  @Override
  public void inject(Fault fault, StreamObserver<InjectReply> reply) {
    Handlers.answer(
        reply,
        () -> {
          loop.await(() -> core.inject(fault));
          LOG.info(
              "Injected {} into {}.",
              fault.getKind(),
              fault.getNode().isEmpty() ? "all" : fault.getNode());
          return InjectReply.getDefaultInstance();
        });
  }

  @Override
  public void catchDecoder(
      CatchDecoderRequest request, StreamObserver<CatchDecoderReply> outbound) {
    var call = (ServerCallStreamObserver<CatchDecoderReply>) outbound;
    var reply = new LongReply<>(call, CatchDecoderReply.getDefaultInstance());
    CompletableFuture<String> trap = loop.ask(core::catchDecoder);
    call.setOnCancelHandler(() -> trap.cancel(false));
    Heartbeat.start(loop, () -> true, reply::stillWorking);
    var unused =
        trap.completeOnTimeout("", request.getTimeoutNanos(), TimeUnit.NANOSECONDS)
            .thenAccept(
                node ->
                    Handlers.answer(
                        reply, () -> CatchDecoderReply.newBuilder().setNode(node).build()));
  }
}
