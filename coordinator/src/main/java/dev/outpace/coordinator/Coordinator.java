package dev.outpace.coordinator;

import dev.outpace.coding.policy.Policies;
import dev.outpace.coordinator.admin.AdminService;
import dev.outpace.coordinator.admin.ResizeService;
import dev.outpace.coordinator.admin.SetAsideService;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.coordinator.edges.EdgesService;
import dev.outpace.coordinator.inference.Backend;
import dev.outpace.coordinator.inference.InferenceService;
import dev.outpace.coordinator.inference.LoadModelCall;
import dev.outpace.coordinator.replication.Committer;
import dev.outpace.coordinator.rpc.Port;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.coordinator.users.UsersService;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Draining;
import dev.outpace.runtime.Heap;
import dev.outpace.runtime.metrics.MetricsServer;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.FolderLock;
import dev.outpace.v1.CoordinatorStatus;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running coordinator: the core, with its disk, sockets and clock. */
public final class Coordinator implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final CoordinatorConfig config;
  private final FolderLock lock;
  private final NettyLoop loop = NettyLoop.haltingOnBugs(CORES);
  private final ExecutorService pool =
      Executors.newFixedThreadPool(AdminService.LOADS_AT_ONCE + CORES + 8);
  private final HealthStatusManager health = new HealthStatusManager();
  private final MetricsServer metrics;
  private final CoordinatorCore core;
  private final Committer committer;
  private final Server server;
  private volatile boolean serving;
  private volatile boolean draining;

  /** Returns once the stored models are open and the port is. */
  public Coordinator(CoordinatorConfig config) throws IOException {
    this.config = config;
    Path folder = config.dir().resolve(config.group().name());
    lock = new FolderLock(folder);
    config.credentials().ensureTokens();
    metrics = MetricsServer.start(config.metricsListen(), this::ready);
    CoordinatorCore.Options options =
        new CoordinatorCore.Options(
            config.edges(),
            config.batching(),
            Heap.usableBytes(),
            new SecureRandom().nextLong(),
            config.emulator(),
            BatchRules.usual(Policies.usual(config.paced())));
    core = new CoordinatorCore(loop, options, metrics.registry());
    ModelFolder models = new ModelFolder(folder);
    committer = new Committer(loop, core, models, config.group(), metrics.registry(), this::fit);
    committer.open(
        CoordinatorStatus.newBuilder()
            .setId(config.group().name())
            .setPid(ProcessHandle.current().pid())
            .setMetricsUrl(metrics.url())
            .build());
    ModelStore store = new ModelStore(loop, core, models, committer);
    ResizeService resizing = new ResizeService(loop, core, store, config.delays());
    resizing.reviewStart(config.edges());
    Traffic traffic = new Traffic(metrics.registry());
    AdminService admin = new AdminService(loop, core, store, committer, config, metrics.url());
    Backend plain = new Backend(loop, core, store, pool);
    server =
        listen(
            List.of(
                admin,
                resizing,
                new SetAsideService(loop, store),
                new EdgesService(loop, core, store, traffic),
                new UsersService(loop, core, store, traffic, () -> draining),
                new InferenceService(
                    new LoadModelCall.Shared(plain, admin, config.dir(), folder),
                    traffic,
                    () -> draining),
                health.getHealthService(),
                ProtoReflectionServiceV1.newInstance(),
                olderReflection()));
    loop.run(core::start);
    Address address = new Address(config.advertise(), server.getPort());
    committer.listening(address.toString());
    address.recordIn(config.dir(), config.group().name());
    lock.announce();
    serving = true;
    LOG.info(
        "Listening at {}{}; metrics at {}",
        address,
        config.tls() ? " with TLS" : "",
        metrics.url());
  }

  private boolean ready() {
    return serving && !draining && committer.serves();
  }

  /** Clients that know several coordinators ask the health service which to use. */
  private void fit(boolean fit) {
    if (!draining) {
      health.setStatus(
          HealthStatusManager.SERVICE_NAME_ALL_SERVICES,
          fit ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
    }
  }

  /** Python's reflection client still asks for v1alpha. */
  @SuppressWarnings("deprecation")
  private static BindableService olderReflection() {
    return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
  }

  /** Keeping the port lets clients that were given an address find a restarted coordinator. */
  private Server listen(List<BindableService> services) throws IOException {
    int port = config.listen().port();
    if (port == 0) {
      try {
        return bind(
            services,
            Address.recordedIn(config.dir(), config.group().name()).map(Address::port).orElse(0));
      } catch (IOException e) {
        LOG.info("Taking a new port. {}", e.getMessage());
      }
    }
    return bind(services, port);
  }

  private Server bind(List<BindableService> services, int port) throws IOException {
    return new Port(config, loop, pool)
        .open(new Address(config.listen().host(), port), services, committer.services());
  }

  /** Answers the requests in flight, then stops. */
  @Override
  public void close() throws IOException {
    draining = true;
    health.enterTerminalState();
    Draining.await(() -> loop.ask(core::idle));
    server.shutdown();
    try {
      // Open streams never end by themselves; this only lets the last answers leave.
      server.awaitTermination(100, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.shutdownNow();
    loop.close();
    committer.close();
    pool.shutdownNow();
    metrics.close();
    lock.close();
  }
}
