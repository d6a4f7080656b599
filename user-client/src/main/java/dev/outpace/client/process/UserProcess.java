package dev.outpace.client.process;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.metrics.MetricsServer;
import dev.outpace.v1.UserNote;
import dev.outpace.v1.UserOrder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands for one or more users, on the orders of a driver. Each has a {@link Device} of its own,
 * unless the process is their gateway. While a request is in flight it only waits. It checks the
 * answer and draws the next vectors when the driver says that every user of the batch has been
 * served.
 */
public final class UserProcess {
  /** Parking wakes late, so the last stretch before a send is spent awake. */
  private static final long AWAKE_NANOS = 200_000;

  private final Connection connection;
  private final String metricsUrl;
  private final UserMeters meters;
  private final OutputStream out;
  private final Map<Long, List<Exchange>> ended = new ConcurrentHashMap<>();

  /** Checks have their own thread, so that they cannot hold up the sends of an open loop. */
  private final ExecutorService checker = Executors.newSingleThreadExecutor();

  /**
   * Users decode here, in turn, so that each is timed by itself and a core is left for receiving
   * the others' answers.
   */
  private final ExecutorService decoders =
      Executors.newFixedThreadPool(Math.max(1, Runtime.getRuntime().availableProcessors() - 1));

  private List<Device> devices = List.of();
  private @Nullable VectorSupply supply;

  /** Writes its notes to {@code out}, which nothing else may write to. */
  public UserProcess(Connection connection, MetricsServer metrics, OutputStream out) {
    this.connection = connection;
    this.metricsUrl = metrics.url();
    this.meters = new UserMeters(metrics.registry());
    this.out = out;
  }

  /** Obeys orders until they end. */
  public void serve(InputStream orders) throws IOException {
    InputStream in = new BufferedInputStream(orders);
    if (!Handshake.await(in)) {
      throw new BadInputException(
          "No driver of this release is on standard input; 'outpace bench' starts user processes by itself, and 'outpace infer' sends your own vectors.");
    }
    Handshake.offer(out);
    try {
      for (UserOrder order = UserOrder.parseDelimitedFrom(in);
          order != null;
          order = UserOrder.parseDelimitedFrom(in)) {
        obey(order);
      }
    } catch (RuntimeException e) {
      giveUp(e);
      throw e;
    } finally {
      hangUp();
      checker.shutdownNow();
      decoders.shutdownNow();
    }
  }

  private void obey(UserOrder order) {
    switch (order.getKindCase()) {
      case SEND -> send(order.getSend(), System.nanoTime());
      case CHECK -> {
        VectorSupply current = Objects.requireNonNull(supply);
        checker.execute(() -> check(order.getCheck(), current));
      }
      case PING -> tell(UserNote.newBuilder().setClockNanos(System.nanoTime()));
      case SETUP -> setUp(order.getSetup());
      case KIND_NOT_SET -> throw new IllegalStateException("the driver sent an unknown order");
    }
  }

  private void setUp(UserOrder.Setup setup) {
    hangUp();
    List<RemoteModel> models = setup.getModelsList().stream().map(connection::describe).toList();
    int queries = setup.getGateway() ? 1 : setup.getUsers();
    devices =
        queries == 1
            ? List.of(new Device(connection, models, false))
            : Stream.generate(
                    () ->
                        new Device(
                            connection.sibling(decoders),
                            models.stream().map(RemoteModel::copy).toList(),
                            true))
                .limit(queries)
                .toList();
    supply = new VectorSupply(setup, models.get(0).scaling(), queries);
    tell(UserNote.newBuilder().setReady(UserNote.Ready.newBuilder().setMetricsUrl(metricsUrl)));
  }

  private void hangUp() {
    devices.stream().filter(Device::crowded).forEach(device -> device.connection().close());
    devices = List.of();
  }

  private void send(UserOrder.Send order, long orderedNanos) {
    VectorSupply current = Objects.requireNonNull(supply);
    List<Vectors> vectors = current.take();
    long intendedNanos = order.hasAtNanos() ? order.getAtNanos() : System.nanoTime();
    waitUntil(intendedNanos);
    List<CompletableFuture<Exchange>> exchanges = new ArrayList<>();
    for (Device device : devices) {
      exchanges.add(device.send(order, vectors.get(exchanges.size()), intendedNanos));
    }
    var unused =
        CompletableFuture.allOf(exchanges.toArray(CompletableFuture<?>[]::new))
            .thenRun(
                () -> {
                  ended.put(
                      order.getId(), exchanges.stream().map(CompletableFuture::join).toList());
                  UserNote.Done.Builder done = UserNote.Done.newBuilder().setId(order.getId());
                  tell(
                      UserNote.newBuilder()
                          .setDone(
                              done.setOrderedNanos(orderedNanos).setNotedNanos(System.nanoTime())));
                  if (order.getAlone()) {
                    checker.execute(() -> check(order.getId(), current));
                  }
                });
  }

  private static void waitUntil(long deadlineNanos) {
    while (true) {
      long left = deadlineNanos - System.nanoTime();
      if (left <= 0) {
        return;
      } else if (left > AWAKE_NANOS) {
        LockSupport.parkNanos(left - AWAKE_NANOS);
      } else {
        yieldCore();
      }
    }
  }

  /** Spinning would keep the other user processes off a small machine's cores. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void yieldCore() {
    Thread.yield();
  }

  private void check(long id, VectorSupply current) {
    try {
      UserNote.Verdict verdict =
          Verdicts.worst(
              Objects.requireNonNull(ended.remove(id)).stream()
                  .map(each -> each.judge(id))
                  .toList());
      meters.record(verdict);
      current.refill();
      tell(UserNote.newBuilder().setVerdict(verdict));
    } catch (RuntimeException e) {
      giveUp(e);
    }
  }

  private void giveUp(RuntimeException cause) {
    tell(UserNote.newBuilder().setFatal(Objects.toString(cause.getMessage(), cause.toString())));
  }

  private synchronized void tell(UserNote.Builder note) {
    try {
      note.build().writeDelimitedTo(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
