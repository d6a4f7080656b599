package dev.outpace.coordinator.replication;

import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.rpc.StreamPeer;
import dev.outpace.v1.CopyRequest;
import dev.outpace.v1.FilePart;
import dev.outpace.v1.ReplicaState;
import dev.outpace.v1.ReplicasGrpc;
import dev.outpace.v1.WatchRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;

/** What other coordinators call: this one's states, on the loop, and its files, off it. */
final class ReplicasService extends ReplicasGrpc.ReplicasImplBase {
  private static final int PIECE_BYTES = 64 << 10;

  private final CoordinatorGroup group;
  private final Replica replica;
  private final ModelFolder folder;

  ReplicasService(CoordinatorGroup group, Replica replica, ModelFolder folder) {
    this.group = group;
    this.replica = replica;
    this.folder = folder;
  }

  @Override
  public void watch(WatchRequest request, StreamObserver<ReplicaState> outbound) {
    var call = (ServerCallStreamObserver<ReplicaState>) outbound;
    StreamPeer<ReplicaState> stream = new StreamPeer<>(call, bytes -> {});
    call.setOnCancelHandler(stream::ended);
    int count = group.size();
    int watcher = request.getWatcher();
    if (request.getCoordinators() != count) {
      stream.close(
          "it counts %d coordinators, not %d; start all with the same --coordinators or --peers"
              .formatted(count, request.getCoordinators()));
    } else if (request.getWatched() != group.self()
        || watcher == group.self()
        || watcher < 0
        || watcher >= count) {
      stream.close(
          "%s answers at its address; give each its own --id, and list --peers in their order"
              .formatted(group.name()));
    } else {
      replica.watchedBy(watcher, stream);
    }
  }

  @Override
  public void copy(CopyRequest request, StreamObserver<FilePart> outbound) {
    var call = (ServerCallStreamObserver<FilePart>) outbound;
    call.setOnCancelHandler(() -> {});
    call.setOnReadyHandler(new Sending(request.getVersion(), call));
  }

  /** Sends while the connection takes more, so that a slow receiver holds no thread. */
  private final class Sending implements Runnable {
    private final long version;
    private final ServerCallStreamObserver<FilePart> call;
    private long offset;
    private boolean over;

    Sending(long version, ServerCallStreamObserver<FilePart> call) {
      this.version = version;
      this.call = call;
    }

    @Override
    public void run() {
      try {
        while (!over && call.isReady()) {
          send(folder.stored(version));
        }
      } catch (Refusal gone) {
        fail(gone.status());
      } catch (IOException e) {
        fail(Status.DATA_LOSS.withDescription(IoErrors.describe(e)));
      }
    }

    private void send(StoredModel model) throws IOException {
      byte[] piece = model.fileBytes(offset, PIECE_BYTES);
      offset += piece.length;
      call.onNext(
          FilePart.newBuilder()
              .setModel(model.name())
              .setPiece(UnsafeByteOperations.unsafeWrap(piece))
              .build());
      if (offset >= model.fileSize()) {
        over = true;
        call.onCompleted();
      }
    }

    private void fail(Status status) {
      over = true;
      call.onError(status.asException());
    }
  }
}
