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
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands for one or more users, on the orders of a driver. Each has a {@link Device} of its own,
 * unless the process is their gateway. While a request is in flight it only waits. It checks the
 * answer and draws the next vectors when the driver says that every user of the batch has been
 * served.
 */
public final class UserProcess {
  /** Waking the driver sooner would take a core from processes whose answers are still to come. */
  private static final long QUIET_NANOS = 1_500_000;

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
    Flight flight = new Flight(order, current, devices, orderedNanos);
    long now = System.nanoTime();
    long intendedNanos = order.hasAtNanos() ? order.getAtNanos() : now;
    connection.after(intendedNanos - now, () -> flight.start(intendedNanos));
  }

  /** This process's part of one request. For the network thread. */
  private final class Flight {
    private final UserOrder.Send order;
    private final VectorSupply source;
    private final List<Device> senders;
    private final List<Vectors> vectors;
    private final long orderedNanos;
    private final List<Exchange> exchanges = new ArrayList<>();

    Flight(UserOrder.Send order, VectorSupply source, List<Device> senders, long orderedNanos) {
      this.order = order;
      this.source = source;
      this.senders = senders;
      this.vectors = source.take();
      this.orderedNanos = orderedNanos;
    }

    void start(long intendedNanos) {
      for (int i = 0; i < senders.size(); i++) {
        var unused =
            senders.get(i).send(order, vectors.get(i), intendedNanos).thenAccept(this::ended);
      }
    }

    private void ended(Exchange exchange) {
      exchanges.add(exchange);
      if (exchanges.size() == senders.size()) {
        connection.after(order.getAlone() ? 0 : QUIET_NANOS, this::report);
      }
    }

    private void report() {
      ended.put(order.getId(), exchanges);
      tell(
          UserNote.newBuilder()
              .setDone(
                  UserNote.Done.newBuilder()
                      .setId(order.getId())
                      .setOrderedNanos(orderedNanos)
                      .setNotedNanos(System.nanoTime())));
      if (order.getAlone()) {
        checker.execute(() -> check(order.getId(), source));
      }
    }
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
