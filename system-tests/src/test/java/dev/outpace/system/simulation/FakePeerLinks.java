package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;

import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.v1.ReplicaState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The streams between coordinators, one for each direction, and the partitions that cut them. */
final class FakePeerLinks {
  /** Changes a state on its way, to plant a bug. */
  interface Tamperer {
    Tamperer NONE = (state, receiver) -> state;

    ReplicaState tamper(ReplicaState state, FakeReplica receiver);
  }

  private record Way(int from, int to) {}

  final FakeLink link = new FakeLink();
  Tamperer tamperer = Tamperer.NONE;
  private final Timeline time;
  private final List<FakeReplica> replicas;
  private final Set<Way> cut = new HashSet<>();
  private final List<Stream> streams = new ArrayList<>();

  FakePeerLinks(Timeline time, List<FakeReplica> replicas) {
    this.time = time;
    this.replicas = replicas;
  }

  void sever(int from, int to) {
    cut.add(new Way(from, to));
  }

  void isolate(int coordinator) {
    for (int other = 0; other < replicas.size(); other++) {
      sever(coordinator, other);
      sever(other, coordinator);
    }
  }

  boolean severed(int from, int to) {
    return cut.contains(new Way(from, to));
  }

  void heal() {
    cut.clear();
    link.trouble = 0;
  }

  void breakAllOf(int coordinator) {
    for (Stream stream : List.copyOf(streams)) {
      if (stream.way.from() == coordinator || stream.way.to() == coordinator) {
        stream.hangUp();
      }
    }
  }

  /** Has this life of the watcher dial the others now, and again whenever it has no stream. */
  void dial(FakeReplica watcher) {
    streams.removeIf(stream -> !stream.here.alive());
    for (FakeReplica watched : replicas) {
      Way way = new Way(watched.index, watcher.index);
      if (watched.index != watcher.index
          && watched.alive()
          && !cut.contains(way)
          && streams.stream().noneMatch(stream -> stream.way.equals(way))) {
        streams.add(new Stream(way, watched, watcher));
      }
    }
    watcher.process.after(250 * MILLI, () -> dial(watcher));
  }

  /** What was sent before a break may still arrive, until the watcher learns of the break. */
  private final class Stream {
    final Way way;
    final FakeProcess here;
    final Replica hearer;
    boolean broken;
    boolean over;

    Stream(Way way, FakeReplica watched, FakeReplica watcher) {
      this.way = way;
      here = watcher.process;
      hearer = watcher.replica;
      FakePipe<ReplicaState> pipe = new FakePipe<>(time, link, this::hangUp);
      pipe.receiver =
          state -> {
            if (!cut.contains(way)) {
              here.run(() -> deliver(state, watcher));
            }
          };
      Replica speaker = watched.replica;
      watched.process.after(
          time.jitter(MILLI),
          () -> {
            if (!broken) {
              speaker.watchedBy(way.to(), pipe);
            }
          });
    }

    void deliver(ReplicaState state, FakeReplica watcher) {
      if (!over) {
        hearer.heard(way.from(), tamperer.tamper(state, watcher));
      }
    }

    void hangUp() {
      if (!broken) {
        broken = true;
        here.after(
            time.jitter(400 * MILLI),
            () -> {
              over = true;
              streams.remove(this);
              hearer.lost(way.from(), "the stream broke");
            });
      }
    }
  }
}
