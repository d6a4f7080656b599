package dev.outpace.coordinator;

import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.Channels;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.Answer;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.Query;
import dev.outpace.v1.ToEdge;
import dev.outpace.v1.UsersGrpc;
import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/**
 * Gets the request path compiled in a coordinator that has had no request yet. Until then it is
 * several times slower, and would fall seconds behind on taking over another's users.
 *
 * <p>It serves a made-up cluster within this process: a core, a thread and a loopback port of its
 * own, a W of zeros, and nodes and users that only send the right messages. So the real nodes,
 * models and metrics see nothing of it.
 */
final class WarmUp implements AutoCloseable {
  static final Field FIELD = Field.GF2;
  static final long VERSION = 1;

  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

  /** A batch takes a few milliseconds of emulated time. */
  private static final Setting SETTING =
      Setting.PAPER.withRows(1000).withCols(1000).withUsers(4).withTimeScale(0.1);

  private static final long BUDGET_BYTES = 8 << 20;
  private static final long MOST_SECONDS = 90;

  private final CoordinatorConfig config;
  private final CompletableFuture<Integer> outcome = new CompletableFuture<>();
  private final NettyLoop loop = new NettyLoop(1, outcome::completeExceptionally);
  private final List<ManagedChannel> sockets = new ArrayList<>();

  private WarmUp(CoordinatorConfig config) {
    this.config = config;
  }

  /** Blocks for a few seconds. A failure costs only speed, so it is logged and not thrown. */
  static void run(CoordinatorConfig config) {
    long start = System.nanoTime();
    try (WarmUp warmUp = new WarmUp(config)) {
      int answers = warmUp.serve();
      LOG.info(
          "Warmed up on {} made-up queries in {} ms.",
          answers,
          (System.nanoTime() - start) / 1_000_000);
    } catch (IOException | CompletionException | Refusal e) {
      LOG.warn("The warm-up ended early, so the first requests will be slow: {}", e.toString());
    }
  }

  private int serve() throws IOException {
    MeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    var options =
        new CoordinatorCore.Options(
            SETTING.edges(), SETTING.users(), 0, BUDGET_BYTES, 1, Emulator.NONE);
    CoordinatorCore core = new CoordinatorCore(loop, options, metrics, NOPLogger.NOP_LOGGER);
    Model model = model();
    loop.await(() -> core.publish(model));
    String host = InetAddress.getLoopbackAddress().getHostAddress();
    Server server =
        new Port(config, loop, Runnable::run)
            .open(new Address(host, 0), services(core, new Traffic(metrics)), List.of());
    try {
      Address address = new Address(host, server.getPort());
      List<Channel> nodes = dial(address, Role.EDGE, SETTING.edges());
      List<Channel> users = dial(address, Role.USER, SETTING.users());
      loop.run(() -> start(nodes, users));
      return outcome.orTimeout(MOST_SECONDS, TimeUnit.SECONDS).join();
    } finally {
      server.shutdownNow();
    }
  }

  private static Model model() {
    Design design =
        Planner.best(SETTING, DesignRequest.of("bd-ir"), Costs.defaults(FIELD.arithmetic()))
            .design();
    Manifest.Builder manifest = Manifest.newBuilder();
    manifest
        .getSpecBuilder()
        .setName("warm-up")
        .setVersion(VERSION)
        .setField(FIELD.label())
        .setCols(SETTING.cols())
        .setDesign(Designs.pack(design));
    return new Model(
        manifest.build(),
        FIELD.arithmetic().zeros(SETTING.rows(), SETTING.cols()),
        new SplittableRandom(0));
  }

  private List<BindableService> services(CoordinatorCore core, Traffic traffic) {
    return List.of(
        new EdgesGrpc.EdgesImplBase() {
          @Override
          public StreamObserver<FromEdge> join(StreamObserver<ToEdge> outbound) {
            return EdgesService.stream(loop, core, traffic, outbound);
          }
        },
        new UsersGrpc.UsersImplBase() {
          @Override
          public StreamObserver<Query> connect(StreamObserver<Answer> outbound) {
            return UsersService.stream(loop, core, traffic, () -> false, outbound);
          }
        });
  }

  private List<Channel> dial(Address address, Role role, int connections) throws IOException {
    Endpoint endpoint = new Endpoint(config.dir(), address, config.credentials(), !config.tls());
    String token = config.credentials().token(role);
    List<Channel> channels = new ArrayList<>();
    while (channels.size() < connections) {
      ManagedChannel socket = Channels.open(endpoint, loop);
      sockets.add(socket);
      channels.add(ClientInterceptors.intercept(socket, Tokens.presenting(token)));
    }
    return channels;
  }

  private void start(List<Channel> nodes, List<Channel> users) {
    for (int node = 0; node < nodes.size(); node++) {
      var unused = new WarmUpNode(loop, nodes.get(node), node, SETTING.rows());
    }
    var unused = new WarmUpUsers(loop, users, SETTING, outcome);
  }

  @Override
  public void close() {
    sockets.forEach(ManagedChannel::shutdownNow);
    loop.close();
  }
}
