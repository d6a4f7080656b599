package dev.outpace.coding.model;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An edge node in {@link ClusterQueue}: it serves one task at a time, in order of arrival. */
final class QueuedNode {
  /** Some rows of one request. */
  interface Task {
    /** Called when the node takes it up. Returns when it will be finished. */
    double begin(double now);
  }

  private final Events events;
  private final Set<Task> waiting = new LinkedHashSet<>();
  private @Nullable Task current;
  private double busyUntil;
  private double linkFree = Double.NEGATIVE_INFINITY;

  QueuedNode(Events events) {
    this.events = events;
  }

  /** Puts a message on the link to this node, and returns when its last byte has left. */
  double send(double sendingNanos) {
    linkFree = Math.max(linkFree, events.now()) + sendingNanos;
    return linkFree;
  }

  void offer(Task task) {
    waiting.add(task);
    if (current == null) {
      takeNext();
    }
  }

  /** Makes a task take longer if the node is on it now, and says whether it is. */
  boolean extend(Task task, double nanos) {
    if (!task.equals(current)) {
      return false;
    }
    finishAt(task, busyUntil + nanos);
    return true;
  }

  /** A stop frees the node at once, and a task that is stopped while it waits costs nothing. */
  void stop(Task task) {
    waiting.remove(task);
    if (task.equals(current)) {
      takeNext();
    }
  }

  private void takeNext() {
    current = null;
    if (!waiting.isEmpty()) {
      Task task = waiting.iterator().next();
      waiting.remove(task);
      current = task;
      finishAt(task, task.begin(events.now()));
    }
  }

  private void finishAt(Task task, double time) {
    busyUntil = time;
    events.at(
        time,
        () -> {
          if (task.equals(current) && busyUntil == time) {
            takeNext();
          }
        });
  }
}
