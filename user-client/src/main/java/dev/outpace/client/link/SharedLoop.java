package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.runtime.rpc.NettyLoop;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The threads behind one or more connections, which end when the last of them is closed. */
final class SharedLoop {
  private final Map<QueryStream, Route> streams = new ConcurrentHashMap<>();
  private final Map<Route, FailureDetector> detectors = new ConcurrentHashMap<>();
  private final NettyLoop loop =
      new NettyLoop(Runtime.getRuntime().availableProcessors(), this::abandon);

  NettyLoop loop() {
    return loop;
  }

  /** The one detector for all connections that share this route. */
  FailureDetector detector(Route route) {
    return detectors.computeIfAbsent(route, key -> new FailureDetector(loop, key));
  }

  void add(QueryStream stream, Route route) {
    streams.put(stream, route);
  }

  void remove(QueryStream stream) {
    Route route = streams.remove(stream);
    FailureDetector spare = streams.containsValue(route) ? null : detectors.remove(route);
    if (spare != null) {
      loop.run(spare::close);
    }
    if (streams.isEmpty()) {
      loop.close();
    }
  }

  /** A library must not stop its host's process, so a bug fails the queries instead. */
  private void abandon(Throwable bug) {
    OutpaceException cause =
        bug instanceof OutOfMemoryError
            ? Errors.noMemory("for the answers")
            : new OutpaceException(
                Reason.FAILED, "The client failed (" + bug + "); connect again.");
    cause.initCause(bug);
    loop.run(() -> streams.keySet().forEach(stream -> stream.close(cause)));
  }
}
