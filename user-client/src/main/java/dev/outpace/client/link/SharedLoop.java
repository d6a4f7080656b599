package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.runtime.rpc.NettyLoop;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;

/** The threads behind one or more connections, which end when the last of them is closed. */
final class SharedLoop {
  private final Set<QueryStream> streams = new CopyOnWriteArraySet<>();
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

  void add(QueryStream stream) {
    streams.add(stream);
  }

  void remove(QueryStream stream) {
    streams.remove(stream);
    if (streams.isEmpty()) {
      loop.run(() -> detectors.values().forEach(FailureDetector::close));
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
    loop.run(() -> streams.forEach(stream -> stream.close(cause)));
  }
}
