package dev.outpace.coordinator.admin;

import dev.outpace.coding.BadInputException;
import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.storage.ModelWriter;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ScalingSpec;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One upload of W. It goes to disk as it comes, and is not served before all of it has arrived. */
public final class LoadCall implements StreamObserver<LoadPart> {
  private final StreamObserver<LoadReply> reply;
  private final ModelStore store;
  private final Consumer<ModelSpec> checkRoom;
  private ModelStore.@Nullable PendingLoad load;
  private @Nullable ModelWriter w;
  private @Nullable ScalingSpec scaling;
  private boolean failed;
  private volatile boolean working;
  private volatile double progress;

  LoadCall(StreamObserver<LoadReply> reply, ModelStore store, Consumer<ModelSpec> checkRoom) {
    this.reply = reply;
    this.store = store;
    this.checkRoom = checkRoom;
  }

  /** Whether it is the coordinator that the client is waiting for. Any thread may ask. */
  boolean working() {
    return working;
  }

  /** What to tell the client while it waits. Any thread may ask. */
  LoadReply interim() {
    return LoadReply.newBuilder().setProgress(progress).build();
  }

  @Override
  public void onNext(LoadPart part) {
    attempt(() -> take(part));
  }

  private void attempt(Handlers.Step step) {
    working = true;
    if (!failed && !Handlers.attempt(reply, step)) {
      failed = true;
      release();
    }
    working = false;
  }

  /** Lets go of an unfinished file and of the name, however the call ended. */
  void release() {
    if (load != null) {
      load.close();
    }
    if (w != null) {
      w.close();
    }
  }

  private void take(LoadPart part) throws IOException {
    if (load != null) {
      load.checkWanted();
    }
    if (w == null && part.hasSpec()) {
      begin(part.getSpec());
    } else if (w != null && part.hasScaling()) {
      scaling = part.getScaling();
    } else if (w != null && part.hasRows()) {
      try {
        w.add(part.getRows());
      } catch (IllegalArgumentException e) {
        throw malformed();
      }
    } else {
      throw malformed();
    }
  }

  private void begin(ModelSpec spec) throws IOException {
    Limits.checkModelName(spec.getName());
    checkRoom.accept(spec);
    load = store.begin(spec.getName());
    var unused = Designs.unpack(spec.getDesign());
    w = store.create(spec);
  }

  @Override
  public void onCompleted() {
    attempt(this::finish);
  }

  private void finish() throws IOException {
    if (load == null || w == null || !w.complete() || scaling == null) {
      throw malformed();
    }
    reply.onNext(store.complete(load, w.finish(scaling), share -> progress = share));
    reply.onCompleted();
  }

  @Override
  public void onError(Throwable cancelled) {
    release();
  }

  private static BadInputException malformed() {
    return new BadInputException(
        "The upload is malformed; send the spec, then every row of W once, then the scaling.");
  }
}
