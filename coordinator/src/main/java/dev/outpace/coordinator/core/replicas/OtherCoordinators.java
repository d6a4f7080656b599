package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.faults.LinkFaults;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.ReplicaState;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The other coordinators: what each last said, and the streams on which they hear this one. */
final class OtherCoordinators {
  /** Silence is counted in heartbeats, so a coordinator that was itself held up blames nobody. */
  private static final int SILENT_BEATS = 8;

  private static final class OtherCoordinator {
    @Nullable ReplicaState state;
    @Nullable Peer<ReplicaState> watcher;
    CoordinatorStatus lastStatus = CoordinatorStatus.getDefaultInstance();
    String absence = "it has not answered yet";
    long silentBeats;

    @Nullable ReplicaState current() {
      return silentBeats < SILENT_BEATS ? state : null;
    }

    String trouble() {
      return state == null ? absence : "it is silent";
    }
  }

  final LinkFaults faults = new LinkFaults();
  private final SortedMap<Integer, OtherCoordinator> others = new TreeMap<>();
  private ReplicaState told = ReplicaState.getDefaultInstance();
  private long sequence;

  OtherCoordinators(int self, int coordinators) {
    for (int index = 0; index < coordinators; index++) {
      if (index != self) {
        others.put(index, new OtherCoordinator());
      }
    }
  }

  int count() {
    return others.size();
  }

  private OtherCoordinator other(int index) {
    return Objects.requireNonNull(others.get(index));
  }

  /** Keeps the state, unless a later one has overtaken it. Returns whether it is news. */
  boolean heard(int index, ReplicaState state) {
    OtherCoordinator other = other(index);
    if (faults.loses(Direction.INBOUND)
        || (other.state != null && state.getSequence() <= other.state.getSequence())) {
      return false;
    }
    ReplicaState before = other.current();
    other.state = state;
    other.lastStatus = state.getStatus();
    other.silentBeats = 0;
    return before == null
        || !state.equals(before.toBuilder().setSequence(state.getSequence()).build());
  }

  void lost(int index, String cause) {
    other(index).state = null;
    other(index).absence = cause;
  }

  void watchedBy(int index, Peer<ReplicaState> stream) {
    OtherCoordinator other = other(index);
    if (other.watcher != null) {
      other.watcher.close("A newer stream has replaced this one.");
    }
    other.watcher = stream;
    repeat();
  }

  void beat() {
    others.values().forEach(other -> other.silentBeats++);
    repeat();
  }

  /** Sends the state now if it is news. The heartbeats repeat it. */
  void tell(ReplicaState state) {
    if (!state.equals(told)) {
      told = state;
      repeat();
    }
  }

  private void repeat() {
    ReplicaState numbered = told.toBuilder().setSequence(++sequence).build();
    for (OtherCoordinator other : others.values()) {
      if (other.watcher != null && !faults.loses(Direction.OUTBOUND)) {
        other.watcher.send(numbered);
      }
    }
  }

  /** The states of those that are being heard, by their numbers. */
  SortedMap<Integer, ReplicaState> reachable() {
    SortedMap<Integer, ReplicaState> states = new TreeMap<>();
    others.forEach(
        (index, other) -> {
          ReplicaState state = other.current();
          if (state != null) {
            states.put(index, state);
          }
        });
    return states;
  }

  /** Names a coordinator that cannot take part in a change, with the cause. */
  Optional<String> obstacle() {
    for (Map.Entry<Integer, OtherCoordinator> entry : others.entrySet()) {
      String name = NodeNames.coordinator(entry.getKey());
      ReplicaState state = entry.getValue().current();
      if (state == null) {
        return Optional.of("%s is unreachable (%s)".formatted(name, entry.getValue().trouble()));
      } else if (!state.getTrouble().isEmpty()) {
        return Optional.of(name + " " + state.getTrouble());
      } else if (state.getUnheardCount() > 0) {
        return Optional.of(name + " does not hear " + NodeNames.coordinator(state.getUnheard(0)));
      }
    }
    return Optional.empty();
  }

  void describe(ReplicaState.Builder state) {
    others.forEach(
        (index, other) -> {
          if (other.current() == null) {
            state.addUnheard(index);
          }
        });
  }

  CoordinatorStatus status(int index) {
    OtherCoordinator other = other(index);
    CoordinatorStatus.Builder status =
        other.lastStatus.toBuilder().setId(NodeNames.coordinator(index));
    if (other.current() == null) {
      status.setState(CoordinatorState.UNREACHABLE.label()).setDetail(other.trouble());
    }
    return status.build();
  }
}
