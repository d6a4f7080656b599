package dev.outpace.coordinator.core.members;

import dev.outpace.runtime.Limits;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.loop.Peer;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Hello;
import dev.outpace.v1.Ping;
import dev.outpace.v1.Report;
import dev.outpace.v1.ToEdge;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The nodes' streams: which node speaks on each, their heartbeats, and what arrives on them. */
public final class Streams {
  private static final Logger LOG = LoggerFactory.getLogger(Streams.class);
  private static final long HEARTBEAT_NANOS = 250_000_000;

  /** The rest of the coordinator, as the streams see it. */
  public interface Listener {
    /** A heartbeat with the model versions that the node should hold. */
    Ping.Builder ping(Node node);

    /** The node is on a new stream, and has none of its earlier work. */
    void joined(Node node);

    void reported(Node node, Report report);

    /** Products or a decoded answer, from a node that is not quarantined. */
    void result(Node node, FromEdge message);

    /** Some node's state may have changed. */
    void review();
  }

  private final Loop loop;
  private final Members members;
  private final Listener listener;
  private final Map<Peer<ToEdge>, Node> speakers = new HashMap<>();

  public Streams(Loop loop, Members members, Listener listener) {
    this.loop = loop;
    this.members = members;
    this.listener = listener;
  }

  /** Sends a heartbeat now, and goes on sending them. */
  public void start() {
    members.all().forEach(Node::beat);
    pingAll();
    review();
    loop.after(HEARTBEAT_NANOS, this::start);
  }

  public void pingAll() {
    members.all().forEach(node -> members.ping(node, listener.ping(node)));
  }

  public void receive(Peer<ToEdge> stream, FromEdge frame) {
    if (!speakers.containsKey(stream) && frame.hasHello()) {
      join(stream, frame.getHello());
      return;
    }
    Node node = speakers.get(stream);
    if (node != null) {
      node.receive(frame, message -> handle(node, message));
    }
  }

  /** The late end of a stream that was replaced changes nothing. */
  public void ended(Peer<ToEdge> stream) {
    Node node = speakers.remove(stream);
    if (node != null) {
      node.left();
      review();
    }
  }

  /** Logs what has changed, and lets everything that waits on nodes look at them again. */
  public void review() {
    for (Node node : members.all()) {
      if (node.troubleIsNews()) {
        String trouble = node.trouble();
        LOG.info("{} {}", node.name(), trouble.isEmpty() ? "is live" : trouble);
      }
    }
    listener.review();
  }

  private void join(Peer<ToEdge> stream, Hello hello) {
    String name = NodeNames.of(hello.getNode());
    if (hello.getNode() < 0 || hello.getNode() >= Limits.EDGES) {
      stream.close(
          "No cluster has a node %s; choose an --id from edge-1 to edge-%d."
              .formatted(name, Limits.EDGES));
      return;
    }
    Node node = members.first(hello.getNode() + 1).get(hello.getNode());
    if (!node.join(hello, stream)) {
      stream.close("Another process is already " + name + "; stop it, or choose another --id.");
      return;
    }
    speakers.values().remove(node);
    speakers.put(stream, node);
    listener.joined(node);
    members.ping(node, listener.ping(node));
    review();
  }

  private void handle(Node node, FromEdge message) {
    if (message.hasReport()) {
      // A review looks at every node, so one for each report would grow as their square.
      boolean news = node.isNews(message.getReport());
      if (node.reported(message.getReport())) {
        listener.reported(node, message.getReport());
        if (news) {
          review();
        }
      }
    } else if (!message.hasHello() && !node.quarantined()) {
      listener.result(node, message);
    }
  }
}
