package dev.outpace.system.simulation;

import dev.outpace.coordinator.core.Refusal;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;

/**
 * The loads and drops as their clients saw them, and the promises that follow. It knows nothing of
 * revisions. Its clock counts events, so no two things happen at once.
 */
final class History {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long DROP = 0;

  private static final class Call {
    String name;
    long version;
    FakeProcess at;
    long started;

    /** When the client heard back, or its coordinator was found dead. */
    long ended = NEVER;

    boolean acknowledged;

    /** The client was told that nothing had changed. */
    boolean refused;
  }

  private final List<Call> calls = new ArrayList<>();
  private final List<Throwable> bugs = new ArrayList<>();
  private long clock;

  void load(Sample sample, FakeProcess at, CompletableFuture<Boolean> outcome) {
    record(sample.model().name(), sample.model().version(), at, outcome);
  }

  void drop(String name, FakeProcess at, CompletableFuture<Boolean> outcome) {
    record(name, DROP, at, outcome);
  }

  private void record(String name, long version, FakeProcess at, CompletableFuture<Boolean> done) {
    calls.stream().filter(c -> c.ended == NEVER && !c.at.alive()).forEach(c -> c.ended = ++clock);
    Call call = new Call();
    call.name = name;
    call.version = version;
    call.at = at;
    call.started = ++clock;
    calls.add(call);
    var unused =
        done.whenComplete(
            (ok, thrown) -> {
              call.ended = ++clock;
              call.acknowledged = thrown == null;
              Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
              if (cause instanceof Refusal) {
                call.refused = !cause.getMessage().contains("may or may not");
              } else if (cause != null) {
                bugs.add(cause);
              }
            });
  }

  /** Fails if no client may ever get an answer from this version. */
  void answered(Sample sample) {
    if (loadOf(sample.model().version()).refused) {
      throw new AssertionError("an answer from a refused load: " + sample.model().version());
    }
  }

  /** Fails if a request that begins now must not get this version. */
  void served(long version) {
    Call load = loadOf(version);
    if (others(load).stream().anyMatch(later -> later.acknowledged && later.started > load.ended)) {
      throw new AssertionError("a stale read of version " + load.version);
    }
  }

  /** Fails if a coordinator may not refuse to serve this name in this way. */
  void refused(String name, Status.Code code) {
    if (code == Status.Code.UNAVAILABLE || code == Status.Code.FAILED_PRECONDITION) {
      return;
    }
    Predicate<Call> excuse = other -> other.version == DROP || code == Status.Code.DATA_LOSS;
    for (Call load : calls) {
      if (load.name.equals(name) && stands(load, excuse)) {
        throw new AssertionError("a lost model: version " + load.version + " is " + code);
      }
    }
  }

  /** Fails if the version is still the one behind its name. */
  void shardDropped(long version) {
    if (stands(loadOf(version), other -> true)) {
      throw new AssertionError("a lost model: a node dropped its shard of version " + version);
    }
  }

  /** Fails unless some user may have dropped or replaced this version. */
  void fileDeleted(long version) {
    if (!mayHaveGivenWay(loadOf(version), other -> true)) {
      throw new AssertionError("a deleted file: nobody dropped or replaced version " + version);
    }
  }

  /** Whether the load was acknowledged, and no change of this kind can have followed it. */
  private boolean stands(Call load, Predicate<Call> kind) {
    return load.version != DROP && load.acknowledged && !mayHaveGivenWay(load, kind);
  }

  private boolean mayHaveGivenWay(Call load, Predicate<Call> kind) {
    return others(load).stream()
        .anyMatch(other -> kind.test(other) && !other.refused && other.ended > load.started);
  }

  private List<Call> others(Call call) {
    return calls.stream()
        .filter(other -> !other.equals(call) && other.name.equals(call.name))
        .toList();
  }

  private Call loadOf(long version) {
    return calls.stream().filter(call -> call.version == version).findFirst().orElseThrow();
  }

  /** Whether every call has ended, unless its coordinator has died. */
  boolean allEnded() {
    if (!bugs.isEmpty()) {
      throw new AssertionError("a change failed on a bug", bugs.get(0));
    }
    return calls.stream().allMatch(call -> call.ended != NEVER || !call.at.alive());
  }

  long acknowledged() {
    return calls.stream().filter(call -> call.acknowledged).count();
  }

  long refused() {
    return calls.stream().filter(call -> call.refused).count();
  }

  /** Those whose clients cannot know whether they took effect. */
  long undecided() {
    return calls.size() - acknowledged() - refused();
  }
}
