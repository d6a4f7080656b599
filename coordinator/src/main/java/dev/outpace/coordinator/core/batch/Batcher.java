package dev.outpace.coordinator.core.batch;

import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Gathers requests until they hold u vectors, or a short window has passed. */
public final class Batcher {
  private static final long GROUP_WINDOW_NANOS = 1_000_000_000;

  private record Key(long version, Terms terms) {}

  private static final class Filling {
    final List<Request> requests = new ArrayList<>();
    Loop.Timer window = Loop.Timer.NONE;
    int vectors;
  }

  private final Loop loop;
  private final int batchVectors;
  private final long windowNanos;
  private final Consumer<List<Request>> launch;
  private final Map<Key, Filling> filling = new HashMap<>();

  public Batcher(Loop loop, int batchVectors, long windowNanos, Consumer<List<Request>> launch) {
    this.loop = loop;
    this.batchVectors = batchVectors;
    this.windowNanos = windowNanos;
    this.launch = launch;
  }

  public void add(Request request) {
    Terms terms = request.terms;
    Key key = new Key(request.model.version(), terms);
    boolean grouped = terms.getGroup() != 0;
    int full =
        Math.min(grouped ? terms.getGroupVectors() : batchVectors, request.model.maxVectors());
    Filling batch = filling.get(key);
    if (batch != null && batch.vectors + request.x.rows() > full) {
      close(key);
    }
    batch = filling.computeIfAbsent(key, unused -> new Filling());
    batch.requests.add(request);
    batch.vectors += request.x.rows();
    if (batch.vectors >= full) {
      close(key);
    } else if (batch.requests.size() == 1) {
      batch.window = loop.after(grouped ? GROUP_WINDOW_NANOS : windowNanos, () -> close(key));
    }
  }

  private void close(Key key) {
    Filling batch = filling.remove(key);
    if (batch != null) {
      batch.window.cancel();
      batch.requests.removeIf(Request::ended);
      if (!batch.requests.isEmpty()) {
        launch.accept(batch.requests);
      }
    }
  }
}
