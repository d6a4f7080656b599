package dev.outpace.client.process;

import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.UserOrder;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Keeps vectors drawn ahead of the requests that will send them. Safe for many threads. */
final class VectorSupply {
  private final Workload workload;
  private final Scaling scaling;
  private final int users;
  private final int lanes;
  private final SplittableRandom random;
  private final Queue<Vectors> ready = new ConcurrentLinkedQueue<>();

  VectorSupply(UserOrder.Setup setup, Scaling scaling) {
    this.workload = Workload.from(setup.getWorkload());
    this.scaling = scaling;
    this.users = setup.getUsers();
    this.lanes = setup.getLanes();
    this.random = new SplittableRandom(setup.getSeed());
    refill();
  }

  /** Draws on the spot only when more requests are in flight than ever before. */
  Vectors take() {
    Vectors next = ready.poll();
    return next != null ? next : draw();
  }

  /** Replaces the vectors of a request that has ended. */
  void refill() {
    ready.add(draw());
  }

  private synchronized Vectors draw() {
    return workload.draw(scaling, users, lanes, random);
  }
}
