package dev.outpace.coordinator.users;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.batch.Request;
import dev.outpace.coordinator.rpc.AuthInterceptor;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.metrics.Traffic;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Failure;
import dev.outpace.v1.Query;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One client's stream, on the loop. Answers go only to the stream that asked. A client that does
 * not read them is not read either, so it fills its own buffers and nobody else's.
 */
final class UserStream {
  private final CoordinatorCore core;
  private final ServerCallStreamObserver<Answer> call;
  private final StreamPeer<Answer> peer;
  private final Traffic traffic;
  private final Map<Long, Request> inFlight = new HashMap<>();
  private final boolean mayEmulate = AuthInterceptor.mayEmulate();
  private long submitted;
  private boolean paused;

  UserStream(
      NettyLoop loop,
      CoordinatorCore core,
      ServerCallStreamObserver<Answer> call,
      Traffic traffic) {
    this.core = core;
    this.call = call;
    this.traffic = traffic;
    this.peer = new StreamPeer<>(call, traffic::sent);
    call.setOnCancelHandler(peer::ended);
    call.setOnCloseHandler(() -> loop.run(() -> loop.after(0, this::end)));
    call.setOnReadyHandler(this::resume);
    call.disableAutoRequest();
    call.request(1);
    Heartbeat.start(loop, () -> !inFlight.isEmpty(), this::beat);
  }

  /** An answer that is still on its way says as much as a heartbeat behind it would. */
  private void beat() {
    if (call.isReady()) {
      peer.send(Answer.getDefaultInstance());
    }
  }

  void submit(Query query) {
    Optional<String> outage = core.outage();
    if (outage.isPresent()) {
      peer.close(outage.orElseThrow());
      return;
    }
    long ticket = submitted++;
    Failure objection = objectionTo(query);
    if (objection == null) {
      core.submit(query, answer -> answered(ticket, answer))
          .ifPresent(request -> inFlight.put(ticket, request));
    } else {
      peer.send(Answer.newBuilder().setId(query.getId()).setFailure(objection).build());
    }
    traffic.received(query);
    paused = true;
    resume();
  }

  private @Nullable Failure objectionTo(Query query) {
    if (query.getTerms().hasEmulation() && !mayEmulate) {
      return failure(
          Status.Code.PERMISSION_DENIED,
          "Asking for emulated delays, pace or links takes this cluster's admin token; copy admin.token from its credentials folder, or name that folder with --credentials.");
    }
    // A request keeps its terms, and only its vectors count against the memory.
    if (query.getSerializedSize() - query.getX().getEntries().size() > Limits.TERMS_BYTES) {
      return failure(
          Status.Code.INVALID_ARGUMENT,
          "The query has over %d KiB beside its vectors; check the client."
              .formatted(Limits.TERMS_BYTES >> 10));
    }
    return null;
  }

  private static Failure failure(Status.Code code, String message) {
    return Failure.newBuilder().setCode(code.value()).setMessage(message).build();
  }

  private void answered(long ticket, Answer answer) {
    inFlight.remove(ticket);
    peer.send(answer);
    resume();
  }

  private void resume() {
    if (paused && !peer.congested() && inFlight.size() < Limits.QUERIES_PER_CONNECTION) {
      paused = false;
      call.request(1);
    }
  }

  void end() {
    peer.close("The client ended its stream.");
    List.copyOf(inFlight.values()).forEach(Request::cancel);
    inFlight.clear();
  }
}
