package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.WatchedCall.Ending;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.StatusRequest;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A connection's blocking calls. Each dials anew, and is repeated at another coordinator if its own
 * is gone or cannot serve. Safe for many threads; failures are {@link OutpaceException}s.
 */
final class Calls implements AutoCloseable {
  /** What the caller does with a call once it is open. It may be run again, on another. */
  interface Dialogue<Q, A, T, E extends Exception> {
    T hold(WatchedCall<Q, A> call) throws E;
  }

  private final NettyLoop loop;
  private final Route route;
  private final FailureDetector detector;
  private final Set<WatchedCall<?, ?>> open = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  Calls(NettyLoop loop, Route route, FailureDetector detector) {
    this.loop = loop;
    this.route = route;
    this.detector = detector;
  }

  /** A user's call that changes nothing, and so may leave a coordinator that only seems frozen. */
  <Q, A> A read(MethodDescriptor<Q, A> method, Q request, Duration patience) {
    return run(
        Role.USER,
        method,
        patience,
        call -> {
          if (!route.several()) {
            return call.exchange(request);
          }
          Runnable follower = () -> call.abandonUnless(route::isAt);
          route.follow(follower);
          try {
            follower.run();
            loop.run(() -> detector.watch(call));
            A reply = call.exchange(request);
            loop.run(detector::progressed);
            return reply;
          } finally {
            route.unfollow(follower);
          }
        });
  }

  /**
   * An administrator's call. It starts at a coordinator that has just answered, and never leaves
   * one for its silence: that one might wake up and carry the change out a second time.
   */
  <Q, A, T, E extends Exception> T change(
      MethodDescriptor<Q, A> method, Duration patience, Dialogue<Q, A, T, E> dialogue) throws E {
    if (route.all().size() > 1) {
      var unused = read(AdminGrpc.getStatusMethod(), StatusRequest.getDefaultInstance(), patience);
    }
    return run(Role.ADMIN, method, patience, dialogue);
  }

  private <Q, A, T, E extends Exception> T run(
      Role role, MethodDescriptor<Q, A> method, Duration patience, Dialogue<Q, A, T, E> dialogue)
      throws E {
    long beganNanos = loop.nanos();
    OutpaceException refusal = null;
    while (true) {
      if (closed) {
        throw Errors.closed();
      }
      Address address = route.current();
      WatchedCall<Q, A> call = null;
      try {
        AuthenticatedChannel channel =
            AuthenticatedChannel.open(route.endpoint(), address, role, loop);
        call = new WatchedCall<>(channel, route.endpoint(), method, patience);
        open.add(call);
        if (closed) {
          call.end(Errors.closed());
        }
        return dialogue.hold(call);
      } catch (OutpaceException e) {
        Ending ending = call == null ? endingOfDial(e) : call.ending();
        // What a coordinator said tells more than that the next one was not there.
        refusal = refusal == null && ending == Ending.UNFIT ? e : refusal;
        if (ending == Ending.FINAL) {
          throw e;
        } else if (ending != Ending.ABANDONED && !route.leave(address, beganNanos)) {
          throw refusal == null ? e : refusal;
        }
      } finally {
        if (call != null) {
          call.close();
          open.remove(call);
        }
      }
    }
  }

  private static Ending endingOfDial(OutpaceException failure) {
    return failure.reason() == Reason.UNAVAILABLE ? Ending.BROKEN : Ending.FINAL;
  }

  /** Fails the calls that are open, and whatever comes later. */
  @Override
  public void close() {
    closed = true;
    for (WatchedCall<?, ?> call : open) {
      call.end(Errors.closed());
      call.close();
    }
  }
}
