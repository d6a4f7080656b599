package dev.outpace.coordinator.core.members;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.faults.LinkFaults;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.NodeSurvey;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one edge node. */
public final class Node {
  /** Silence is counted in heartbeats, so a coordinator that was itself held up blames nobody. */
  private static final int SILENT_BEATS = 6;

  /** Nodes get this long to dial after the coordinator's start, and during a load. */
  private static final int GRACE_BEATS = 20;

  /** A new process loads many classes for its first report, which is slow on a busy machine. */
  private static final int FIRST_REPORT_BEATS = 8;

  private static final String NOT_JOINED = "has not joined";

  public final int index;
  public final LinkFaults faults = new LinkFaults();
  public final Lateness lateness;
  private final NodeLink link;
  private @Nullable Peer<ToEdge> peer;
  private @Nullable Hello hello;
  private Report report = Report.getDefaultInstance();
  private @Nullable String quarantine;
  private String toldTrouble = NOT_JOINED;
  private long silentBeats;
  private long memoryBytes = Long.MAX_VALUE;

  Node(Loop loop, int index) {
    this.link = new NodeLink(loop, faults);
    this.index = index;
    lateness = new Lateness(loop);
  }

  public String name() {
    return NodeNames.of(index);
  }

  /** Takes the stream, unless another process that is alive already stands for this node. */
  boolean join(Hello newcomer, Peer<ToEdge> stream) {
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
    link.use(stream);
    hello = newcomer;
    report = Report.getDefaultInstance();
    return true;
  }

  void left() {
    peer = null;
    link.use(null);
  }

  void beat() {
    silentBeats++;
  }

  /** Any frame is a sign of life, also a piece of a message that takes minutes to arrive. */
  void receive(FromEdge frame, Consumer<FromEdge> handler) {
    link.receive(frame, () -> silentBeats = 0, handler);
  }

  /** Whether this report changes what the node is good for. Most only show that it lives. */
  boolean isNews(Report latest) {
    return !trouble().equals(toldTrouble)
        || report.getSequence() == 0
        || latest.getMemoryBytes() != report.getMemoryBytes()
        || !latest.getServingList().equals(report.getServingList())
        || !latest.getNotDecodingList().equals(report.getNotDecodingList())
        || !latest.getFailuresMap().equals(report.getFailuresMap());
  }

  /** Keeps the report, unless a later one has overtaken it. */
  boolean reported(Report latest) {
    if (latest.getSequence() < report.getSequence()) {
      return false;
    }
    report = latest;
    memoryBytes = latest.getMemoryBytes() > 0 ? latest.getMemoryBytes() : memoryBytes;
    link.reported(latest);
    return true;
  }

  public void quarantine(@Nullable String cause) {
    quarantine = cause;
  }

  public boolean quarantined() {
    return quarantine != null;
  }

  /** At any time since this coordinator's start. */
  boolean hasJoined() {
    return hello != null;
  }

  /** Which start of its process joined last, if any has. */
  public OptionalLong incarnation() {
    return hello == null ? OptionalLong.empty() : OptionalLong.of(hello.getIncarnation());
  }

  public boolean reachable() {
    return peer != null && silentBeats < SILENT_BEATS;
  }

  /** Whether it has answered one of the last two heartbeats. */
  public boolean heardLately() {
    return peer != null && silentBeats <= 1;
  }

  public boolean serves(long version) {
    return reachable() && !quarantined() && report.getServingList().contains(version);
  }

  /** Whether it also has room for the code's tables. */
  public boolean decodes(long version) {
    return serves(version) && !report.getNotDecodingList().contains(version);
  }

  /** Whether it is worth waiting for: it is starting, or on its way to getting the shard. */
  public boolean mayYetServe(long version) {
    if (hello == null) {
      return silentBeats < GRACE_BEATS;
    }
    return reachable() && !quarantined() && !report.containsFailures(version);
  }

  /** Whether it was heard so lately that it may be dialling again, after a break of its link. */
  boolean mayComeBack() {
    return !reachable() && !quarantined() && silentBeats < GRACE_BEATS;
  }

  /** Why a node that is otherwise well cannot hold this version. */
  public @Nullable String failure(long version) {
    return reachable() ? report.getFailuresMap().get(version) : null;
  }

  /** The heap that the node has for all jobs and decodings together; unlimited until it says. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /** Changes while the node makes progress on this shard, or on one that it fetches first. */
  public long fetched(long version) {
    return report.getServingList().contains(version) ? -1 : report.getFetchedBytes();
  }

  /** Starts a batch, whose messages are to cross this emulated link. */
  public void open(long batch, Link emulated) {
    link.open(batch, emulated);
  }

  /** Stops a job that has nothing left to do, with the next order or heartbeat. */
  public void finish(long batch) {
    link.finish(batch);
  }

  /** Ends a batch after its stop: drops all else that is on its way, and cancels its decodings. */
  public void close(long batch) {
    link.close(batch);
  }

  /**
   * Orders to work or decode leave in turn. A stop overtakes them, and withdraws its batch's unsent
   * work. A repeated order to work leaves X out, unless the node is known to lack it.
   */
  public void send(ToEdge message) {
    link.send(message);
  }

  /**
   * Whether an order to work on this batch, or its products, may be on the way. If not, whatever
   * the latest report shows to be missing was lost.
   */
  public boolean inTransit(long batch) {
    return link.inTransit(batch);
  }

  /** The expected time of an order and its reply on the real and the emulated link, as they are. */
  public long roundTripNanos(long batch, long bytesDown, long bytesUp) {
    return link.roundTripNanos(batch, bytesDown, bytesUp);
  }

  public LinkTimes linkTimes(long batch) {
    return link.times(batch);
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
      return hello == null ? NOT_JOINED : peer == null ? "is disconnected" : "is silent";
    }
    return report.getFailuresMap().values().stream()
        .findFirst()
        .map(cause -> "cannot hold a shard: " + cause)
        .orElse("");
  }

  /** Whether {@link #trouble} has changed since this was last asked. */
  boolean troubleIsNews() {
    String before = toldTrouble;
    toldTrouble = trouble();
    return !toldTrouble.equals(before);
  }

  /** Which start of its process this is, if it answers heartbeats, has reported and is trusted. */
  OptionalLong liveIncarnation() {
    return reachable() && !quarantined() && report.getSequence() > 0
        ? incarnation()
        : OptionalLong.empty();
  }

  NodeSurvey survey() {
    return NodeSurvey.newBuilder()
        .setLive(liveIncarnation().isPresent())
        .setTrouble(trouble())
        .addAllServing(report.getServingList())
        .setRoomBytes(report.getRoomBytes())
        .setFetchedBytes(report.getFetchedBytes())
        .build();
  }

  public EdgeStatus status(List<Long> wanted) {
    Hello known = hello == null ? Hello.getDefaultInstance() : hello;
    return lateness
        .status()
        .setId(name())
        .setPid(known.getPid())
        .setState(state(wanted))
        .setMetricsUrl(known.getMetricsUrl())
        .setKernel(known.getKernel())
        .setHeapBytes(known.getHeapBytes())
        .setIncarnation(known.getIncarnation())
        .addAllFaults(faults.describe())
        .setFaultedMessages(faults.fired())
        .setDetail(trouble())
        .putAllComputedRows(report.getComputedRowsMap())
        .build();
  }
}
