package dev.outpace.coordinator.core.batch;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers requests of equal terms into batches, as {@link Batching} says. The requests of a group
 * wait for the whole group instead, and for longer.
 */
final class Batcher {
  private static final long GROUP_WINDOW_NANOS = 1_000_000_000;
  private static final long SPLIT_GROUP_WINDOW_NANOS = 100_000_000;

  private record Key(long version, Terms terms) {
    /** Hashing the terms would walk through every node's delay and pace. */
    @Override
    public int hashCode() {
      return Long.hashCode(version ^ terms.getGroup());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && version == key.version && terms.equals(key.terms);
    }
  }

  private static final class Filling {
    final Key key;
    List<Request> requests = new ArrayList<>();
    Loop.Timer window = Loop.Timer.NONE;
    int vectors;

    /** The vectors yet to come. A group that is too wide for one batch takes several. */
    int expected;

    Filling(Key key, int expected) {
      this.key = key;
      this.expected = expected;
    }
  }

  private final Loop loop;
  private final Batching batching;
  private final BiConsumer<List<Request>, Runnable> launch;
  private final Map<Key, Filling> fillings = new HashMap<>();

  /** How many batches are running, for the keys that have any. */
  private final Map<Key, Integer> running = new HashMap<>();

  /** {@code launch} starts a batch, and runs its second argument when that has ended. */
  Batcher(Loop loop, Batching batching, BiConsumer<List<Request>, Runnable> launch) {
    this.loop = loop;
    this.batching = batching;
    this.launch = launch;
  }

  /** {@code widest} is the most vectors that memory allows in a batch of this model. */
  void add(Request request, int widest) {
    boolean grouped = request.terms().getGroup() != 0;
    int full = grouped ? widest : Math.min(batching.width(request.model()), widest);
    Filling filling = filling(request.model(), request.terms());
    if (filling.vectors + request.vectors() > full) {
      launch(filling);
    }
    filling.requests.add(request);
    filling.vectors += request.vectors();
    filling.expected = grouped ? filling.expected - request.vectors() : full - filling.vectors;
    if (filling.expected > 0 && filling.vectors >= full) {
      launch(filling);
    }
    closeOrWait(filling);
  }

  /** Spares a group the wait for a member that was refused, or has ended. */
  void skip(Model model, Terms terms, int vectors) {
    if (terms.getGroup() != 0) {
      Filling filling = filling(model, terms);
      filling.expected -= vectors;
      closeOrWait(filling);
    }
  }

  private Filling filling(Model model, Terms terms) {
    return fillings.computeIfAbsent(
        new Key(model.version(), terms), key -> new Filling(key, key.terms().getGroupVectors()));
  }

  private void closeOrWait(Filling filling) {
    if (filling.expected <= 0 || (isEager(filling) && !running.containsKey(filling.key))) {
      close(filling);
    } else if (filling.window.equals(Loop.Timer.NONE)) {
      Terms terms = filling.key.terms();
      long groupWait = terms.getGroupMaySplit() ? SPLIT_GROUP_WINDOW_NANOS : GROUP_WINDOW_NANOS;
      long wait = terms.getGroup() != 0 ? groupWait : batching.windowNanos();
      filling.window = loop.after(wait, () -> close(filling));
    }
  }

  private void close(Filling filling) {
    fillings.remove(filling.key, filling);
    filling.window.cancel();
    launch(filling);
  }

  private void launch(Filling filling) {
    List<Request> requests = filling.requests;
    if (requests.isEmpty()) {
      return;
    }
    filling.requests = new ArrayList<>();
    filling.vectors = 0;
    requests.removeIf(Request::ended);
    if (!requests.isEmpty()) {
      running.merge(filling.key, 1, Integer::sum);
      launch.accept(requests, () -> ended(filling.key));
    }
  }

  private void ended(Key key) {
    running.computeIfPresent(key, (unused, count) -> count == 1 ? null : count - 1);
    Filling next = fillings.get(key);
    if (next != null && isEager(next)) {
      close(next);
    }
  }

  private boolean isEager(Filling filling) {
    return batching.eager() && filling.key.terms().getGroup() == 0;
  }
}
