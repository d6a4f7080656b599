package dev.outpace.client.process;

import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.UserOrder;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** Keeps vectors drawn ahead of the requests that will send them. Safe for many threads. */
final class VectorSupply {
  private final UserWorkload workload;
  private final Scaling scaling;
  private final int queries;
  private final int usersOfQuery;
  private final int lanes;
  private final SplittableRandom random;
  private final Queue<List<Vectors>> ready = new ConcurrentLinkedQueue<>();

  VectorSupply(UserOrder.Setup setup, Scaling scaling, int queries) {
    this.workload = UserWorkload.from(setup.getWorkload());
    this.scaling = scaling;
    this.queries = queries;
    this.usersOfQuery = setup.getUsers() / queries;
    this.lanes = setup.getLanes();
    this.random = new SplittableRandom(setup.getSeed());
    refill();
  }

  /**
   * The vectors of each query. Draws on the spot only when more requests are in flight than ever
   * before.
   */
  List<Vectors> take() {
    List<Vectors> next = ready.poll();
    return next != null ? next : draw();
  }

  /** The vectors of a query that is yet to be sent. */
  Vectors sample() {
    return ready.element().get(0);
  }

  /** Replaces the vectors of a request that has ended. */
  void refill() {
    ready.add(draw());
  }

  private synchronized List<Vectors> draw() {
    return Stream.generate(() -> workload.draw(scaling, usersOfQuery, lanes, random))
        .limit(queries)
        .toList();
  }
}
