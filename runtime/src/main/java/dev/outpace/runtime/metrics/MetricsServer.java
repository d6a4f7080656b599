package dev.outpace.runtime.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.outpace.runtime.Address;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Serves {@code /metrics}, and {@code /live} and {@code /ready} for probes. */
public final class MetricsServer implements AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final ExecutorService handlers = Executors.newFixedThreadPool(2);
  private final HttpServer server;
  private final String host;

  private MetricsServer(Address listen) throws IOException {
    try {
      server = HttpServer.create(new InetSocketAddress(listen.host(), listen.port()), 16);
    } catch (IOException e) {
      throw new IOException(
          "Cannot serve metrics on %s (%s); choose another --metrics-listen."
              .formatted(listen, e.getMessage()),
          e);
    }
    host = listen.reachableHost();
  }

  public static MetricsServer start(Address listen, BooleanSupplier ready) throws IOException {
    MetricsServer metrics = bind(listen);
    metrics.serve(ready);
    return metrics;
  }

  /** Takes the port, for a role that needs the registry before it can say whether it is ready. */
  public static MetricsServer bind(Address listen) throws IOException {
    return new MetricsServer(listen);
  }

  public void serve(BooleanSupplier ready) {
    watchJvm();
    server.createContext("/metrics", call -> reply(call, 200, registry.scrape()));
    server.createContext("/live", call -> reply(call, 200, "live\n"));
    server.createContext(
        "/ready",
        call -> {
          boolean yes = ready.getAsBoolean();
          reply(call, yes ? 200 : 503, yes ? "ready\n" : "not ready\n");
        });
    server.setExecutor(handlers);
    server.start();
  }

  /** Collections are read when scraped; Micrometer's own binder would run code after each one. */
  private void watchJvm() {
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      FunctionCounter.builder(
              "jvm.gc.collections", collector, GarbageCollectorMXBean::getCollectionCount)
          .description("Garbage collections")
          .tag("gc", collector.getName())
          .register(registry);
      FunctionCounter.builder("jvm.gc.time", collector, bean -> bean.getCollectionTime() / 1e3)
          .description("Time spent collecting garbage")
          .baseUnit("seconds")
          .tag("gc", collector.getName())
          .register(registry);
    }
  }

  private static void reply(HttpExchange call, int status, String text) throws IOException {
    try (call) {
      byte[] body = text.getBytes(UTF_8);
      call.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      call.sendResponseHeaders(status, body.length);
      call.getResponseBody().write(body);
    }
  }

  public MeterRegistry registry() {
    return registry;
  }

  public String url() {
    return "http://" + new Address(host, server.getAddress().getPort()) + "/metrics";
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
    registry.close();
  }
}
