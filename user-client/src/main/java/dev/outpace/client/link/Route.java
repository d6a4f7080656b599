package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Which of a cluster's coordinators a client uses. It starts with the first, and stays with each
 * until that one fails. Sibling connections share one route, and so move together. Safe for many
 * threads.
 */
final class Route {
  private final Endpoint endpoint;
  private final LongSupplier clock;
  private final Set<Runnable> followers = new CopyOnWriteArraySet<>();
  private volatile boolean several;

  // Under this object's lock.
  private final Map<Address, Long> leftNanos = new HashMap<>();
  private @Nullable Address current;

  Route(Endpoint endpoint, LongSupplier clock) {
    this.endpoint = endpoint;
    this.clock = clock;
  }

  Endpoint endpoint() {
    return endpoint;
  }

  /** Whether the cluster had more than one coordinator at the last look, running or not. */
  boolean several() {
    return several;
  }

  /** Runs {@code follower} after each move, on the thread that made it. */
  void follow(Runnable follower) {
    followers.add(follower);
  }

  void unfollow(Runnable follower) {
    followers.remove(follower);
  }

  /** The coordinator to dial. Throws an {@link OutpaceException} if none is known. */
  synchronized Address current() {
    List<Address> all = locate();
    if (current == null || !all.contains(current)) {
      current = all.get(0);
    }
    return current;
  }

  /** Whether the last coordinator that was chosen is this one. It reads no file. */
  synchronized boolean isAt(Address address) {
    return address.equals(current);
  }

  /** Every coordinator that may be running, in the cluster's order. */
  List<Address> all() {
    try {
      return locate();
    } catch (OutpaceException e) {
      return List.of();
    }
  }

  /**
   * Goes on from a coordinator that has failed, to the next one that has not itself been left since
   * {@code sinceNanos}. So a client does not rush in circles when all of them fail.
   *
   * @return whether the route now leads elsewhere
   */
  boolean leave(Address failed, long sinceNanos) {
    if (!several) {
      return false;
    }
    List<Address> all = all();
    for (int step = 1; step <= all.size() && isAt(failed); step++) {
      Address next = all.get((all.indexOf(failed) + step) % all.size());
      if (!next.equals(failed) && !leftSince(next, sinceNanos)) {
        move(failed, next);
        return true;
      }
    }
    return !isAt(failed);
  }

  /** Does nothing if the route has left {@code from} already. */
  void move(Address from, Address to) {
    synchronized (this) {
      if (!from.equals(current)) {
        return;
      }
      leftNanos.put(from, clock.getAsLong());
      current = to;
    }
    followers.forEach(Runnable::run);
  }

  private synchronized boolean leftSince(Address address, long sinceNanos) {
    Long left = leftNanos.get(address);
    return left != null && left - sinceNanos >= 0;
  }

  private List<Address> locate() {
    try {
      List<Address> all = endpoint.locateAll();
      several = all.size() > 1 || endpoint.each().size() > 1;
      return all;
    } catch (IOException e) {
      throw new OutpaceException(Reason.UNAVAILABLE, IoErrors.describe(e));
    } catch (BadInputException e) {
      throw new OutpaceException(Reason.DENIED, String.valueOf(e.getMessage()));
    }
  }
}
