package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Query;
import dev.outpace.v1.UsersGrpc;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.Status;

/** One attempt at the query stream, from dialling to its end. For the loop's thread. */
final class QueryLink implements AutoCloseable {
  /** Hears nothing more once the link is closed. */
  interface Owner {
    /** Some bytes have arrived, perhaps only a part of an answer. */
    void heard();

    void answered(Answer answer);

    void writable();

    void broke(OutpaceException cause, boolean mayPass);

    /** A proxy has ended the stream. It was fruitless if it brought no answer. */
    void cut(OutpaceException cause, boolean fruitless);
  }

  private final NettyLoop loop;
  private final Endpoint endpoint;
  private final Owner owner;
  private final AuthenticatedChannel channel;
  private final ClientCall<Query, Answer> call;
  private boolean heard;
  private boolean answered;
  private boolean closed;

  /** Throws an {@link OutpaceException} if there is no token or no certificate to dial with. */
  QueryLink(NettyLoop loop, Endpoint endpoint, Address address, Owner owner) {
    this.loop = loop;
    this.endpoint = endpoint;
    this.owner = owner;
    this.channel = AuthenticatedChannel.open(endpoint, address, Role.USER, loop);
    // A caller inside a gRPC handler of its own must not take the shared stream down with it.
    Context outer = Context.ROOT.attach();
    try {
      call = channel.newCall(UsersGrpc.getConnectMethod(), this::bytesArrived, () -> {});
      call.start(new Listener(), new Metadata());
      call.request(Integer.MAX_VALUE);
    } finally {
      Context.ROOT.detach(outer);
    }
  }

  /** Whether the link has taken what was sent so far. */
  boolean writable() {
    return call.isReady();
  }

  void send(Query query) {
    call.sendMessage(query);
  }

  @Override
  public void close() {
    closed = true;
    channel.close();
  }

  private void bytesArrived() {
    tell(
        () -> {
          heard = true;
          owner.heard();
        });
  }

  private void ended(Status status) {
    Status end = status.isOk() ? Status.UNAVAILABLE : status;
    // gRPC's own reports have a cause, or are no sentences.
    String said = String.valueOf(end.getDescription());
    boolean explained = end.getCause() == null && said.endsWith(".");
    OutpaceException cause =
        explained && end.getCode() == Status.Code.UNAVAILABLE
            ? Errors.of(end.getCode(), said)
            : Errors.of(end, endpoint, heard);
    if (Errors.isCut(end)) {
      owner.cut(cause, !answered);
    } else {
      owner.broke(cause, Errors.isOutage(end));
    }
  }

  private void tell(Runnable event) {
    loop.run(
        () -> {
          if (!closed) {
            event.run();
          }
        });
  }

  private final class Listener extends ClientCall.Listener<Answer> {
    @Override
    public void onMessage(Answer answer) {
      if (answer.getOutcomeCase() != Answer.OutcomeCase.OUTCOME_NOT_SET) {
        answered = true;
        tell(() -> owner.answered(answer));
      }
    }

    @Override
    public void onReady() {
      tell(owner::writable);
    }

    /** gRPC may report the end from inside a send; the owner hears of it only afterwards. */
    @Override
    public void onClose(Status status, Metadata trailers) {
      loop.run(() -> loop.after(0, () -> tell(() -> ended(status))));
    }
  }
}
