package dev.outpace.coordinator.core.members;

import dev.outpace.coordinator.core.faults.LinkFaults;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one edge node. */
public final class Node {
  /** Silence is counted in heartbeats, so a coordinator that was itself held up blames nobody. */
  private static final int SILENT_BEATS = 6;

  /** After the coordinator's start, nodes get this long to dial before they count as missing. */
  private static final int GRACE_BEATS = 20;

  /** A new process loads many classes for its first report, which is slow on a busy machine. */
  private static final int FIRST_REPORT_BEATS = 8;

  public final int index;
  public final LinkFaults faults = new LinkFaults();
  private @Nullable Peer<ToEdge> peer;
  private @Nullable Hello hello;
  private Report report = Report.getDefaultInstance();
  private @Nullable String quarantine;
  private long silentBeats;

  Node(int index) {
    this.index = index;
  }

  public String name() {
    return NodeNames.of(index);
  }

  /** Takes the stream, unless another process that is alive already stands for this node. */
  public boolean join(Hello newcomer, Peer<ToEdge> stream) {
    if (hello == null || hello.getIncarnation() != newcomer.getIncarnation()) {
      if (reachable()) {
        return false;
      }
      quarantine = null;
      silentBeats = -FIRST_REPORT_BEATS;
    } else if (peer == null && silentBeats < SILENT_BEATS) {
      silentBeats = 0;
    }
    if (peer != null) {
      peer.close("A newer stream has replaced this one.");
    }
    peer = stream;
    hello = newcomer;
    report = Report.getDefaultInstance();
    return true;
  }

  public boolean speaksOn(Peer<ToEdge> stream) {
    return stream.equals(peer);
  }

  public void left() {
    peer = null;
  }

  public void beat() {
    silentBeats++;
  }

  public void heard() {
    silentBeats = 0;
  }

  /** Keeps the report, unless a later one has overtaken it. */
  public boolean reported(Report latest) {
    if (latest.getSequence() < report.getSequence()) {
      return false;
    }
    report = latest;
    return true;
  }

  public void quarantine(@Nullable String cause) {
    quarantine = cause;
  }

  public boolean quarantined() {
    return quarantine != null;
  }

  public boolean reachable() {
    return peer != null && silentBeats < SILENT_BEATS;
  }

  public boolean serves(long version) {
    return reachable() && !quarantined() && report.getServingList().contains(version);
  }

  /** Whether it is worth waiting for: it is starting, or on its way to getting the shard. */
  public boolean mayYetServe(long version) {
    if (hello == null) {
      return silentBeats < GRACE_BEATS;
    }
    return reachable() && !quarantined() && !report.containsFailures(version);
  }

  /** Why a node that is otherwise well cannot hold this version. */
  public @Nullable String failure(long version) {
    return reachable() ? report.getFailuresMap().get(version) : null;
  }

  public boolean congested() {
    return peer != null && peer.congested();
  }

  public void send(ToEdge message) {
    if (peer != null && !faults.loses(Direction.INBOUND)) {
      peer.send(message);
    }
  }

  String state(List<Long> wanted) {
    if (quarantined()) {
      return "quarantined";
    }
    if (!reachable()) {
      return hello == null && silentBeats < GRACE_BEATS ? "starting" : "unreachable";
    }
    return report.getSequence() > 0 && report.getServingList().containsAll(wanted)
        ? "ready"
        : "starting";
  }

  /** Why it is of no use, or nothing. */
  public String trouble() {
    if (quarantine != null) {
      return quarantine;
    }
    if (!reachable()) {
      return hello == null ? "has not joined" : peer == null ? "is disconnected" : "is silent";
    }
    return report.getFailuresMap().values().stream()
        .findFirst()
        .map(cause -> "cannot hold a shard: " + cause)
        .orElse("");
  }

  public EdgeStatus status(List<Long> wanted) {
    Hello known = hello == null ? Hello.getDefaultInstance() : hello;
    return EdgeStatus.newBuilder()
        .setId(name())
        .setPid(known.getPid())
        .setState(state(wanted))
        .setMetricsUrl(known.getMetricsUrl())
        .setKernel(known.getKernel())
        .addAllFaults(faults.describe())
        .setFaultedMessages(faults.fired())
        .setDetail(trouble())
        .build();
  }
}
