package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.InferOptions;
import dev.outpace.client.OutpaceClient;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** One client that keeps asking every model. Closing it fails on any error or wrong answer. */
final class Traffic implements AutoCloseable {
  private static final InferOptions PATIENT = InferOptions.DEFAULT.withTimeout(Live.PATIENCE);

  private final OutpaceClient client;
  private final AtomicInteger rounds = new AtomicInteger();
  private final CompletableFuture<Void> asking;
  private volatile boolean closed;

  /** Takes over the client. */
  Traffic(OutpaceClient client, Map<String, Weights> models) {
    this.client = client;
    asking = CompletableFuture.runAsync(() -> ask(models), task -> new Thread(task).start());
    awaitRound();
  }

  private void ask(Map<String, Weights> models) {
    while (!closed) {
      models.forEach(
          (name, w) -> {
            double[][] x = w.vectors(2);
            assertThat(client.inferAll(name, x, PATIENT)).as(name).isDeepEqualTo(w.times(x));
          });
      rounds.incrementAndGet();
    }
  }

  /** Returns once every model has answered a request that was sent after this call. */
  void awaitRound() {
    int before = rounds.get();
    await()
        .atMost(Live.PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> asking.isDone() || rounds.get() > before + 1);
    asking.getNow(null);
  }

  @Override
  public void close() {
    try (client) {
      awaitRound();
      closed = true;
      asking.join();
    }
  }
}
