package dev.outpace.coordinator.admin;

import dev.outpace.coding.model.Delays;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.coordinator.rpc.LongReply;
import dev.outpace.coordinator.storage.LoadProgress;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ResizingGrpc;
import dev.outpace.v1.RespreadRequest;
import dev.outpace.v1.SizeReply;
import dev.outpace.v1.SizeRequest;
import dev.outpace.v1.SurveyRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The coordinator's part in a resize. Runs off the loop. */
public final class ResizeService extends ResizingGrpc.ResizingImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(ResizeService.class);

  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelStore store;
  private final Delays delays;

  /** A re-spread blocks a thread, as a load does. */
  private final Semaphore respreading = new Semaphore(1);

  public ResizeService(NettyLoop loop, CoordinatorCore core, ModelStore store, Delays delays) {
    this.loop = loop;
    this.core = core;
    this.store = store;
    this.delays = delays;
  }

  /** Says so if the cluster that was stored is not the one that {@code --edges} describes. */
  public void reviewStart(int flag) {
    int size = loop.ask(core::size);
    int members = loop.ask(core::edges).size();
    checkEdges(members);
    if (size != flag) {
      LOG.info(
          "The cluster was resized to {} edge nodes, which outranks --edges {}; 'outpace cluster resize' changes it.",
          size,
          flag);
    }
    if (members > size) {
      LOG.warn(
          "Models are still spread over {} edge nodes, and need them until 'outpace cluster resize --edges {}' has run.",
          members,
          size);
    }
  }

  /** Refuses a number of nodes that is out of range, or more than a trace of delays has columns. */
  private void checkEdges(int edges) {
    if (edges < 1 || edges > Limits.EDGES) {
      throw Refusal.invalid(
          "A cluster cannot have %d edge nodes; give from 1 to %d.".formatted(edges, Limits.EDGES));
    }
    var unused = delays.nanos(0, 0, edges);
  }

  @Override
  public void survey(SurveyRequest request, StreamObserver<ClusterSurvey> reply) {
    Handlers.answer(
        reply,
        () -> {
          checkEdges(request.getEdges());
          return loop.ask(core::survey);
        });
  }

  @Override
  public void setSize(SizeRequest request, StreamObserver<SizeReply> reply) {
    Handlers.answer(
        reply,
        () -> {
          checkEdges(request.getEdges());
          store.setSize(request.getEdges(), Set.copyOf(request.getVersionsList()));
          return SizeReply.getDefaultInstance();
        });
  }

  @Override
  public void respread(RespreadRequest request, StreamObserver<LoadReply> outbound) {
    var call = (ServerCallStreamObserver<LoadReply>) outbound;
    LongReply<LoadReply> reply = new LongReply<>(call, LoadReply.getDefaultInstance());
    call.setOnCancelHandler(() -> {});
    Heartbeat.start(loop, () -> true, reply::stillWorking);
    Handlers.answer(reply, () -> respread(request));
  }

  private LoadReply respread(RespreadRequest request) throws IOException {
    if (!respreading.tryAcquire()) {
      throw new Refusal(Status.Code.ABORTED, "Another model is being spread; try again.");
    }
    try {
      return replace(request.getSpec());
    } finally {
      respreading.release();
    }
  }

  private LoadReply replace(ModelSpec planned) throws IOException {
    try (ModelStore.PendingLoad load = store.begin(planned.getName())) {
      checkReplaceable(planned);
      StoredModel next;
      try {
        next = store.redesign(planned);
      } catch (IOException e) {
        // A replacement or a drop closes the file that is being copied.
        checkReplaceable(planned);
        throw e;
      }
      return store.complete(load, next, LoadProgress.NONE, OptionalLong.of(planned.getVersion()));
    }
  }

  /** The commit checks the version and the size again; this only spares work that is in vain. */
  private void checkReplaceable(ModelSpec planned) {
    Model present = store.named(planned.getName());
    if (present.version() != planned.getVersion()) {
      throw new Refusal(
          Status.Code.ABORTED,
          "'%s' was replaced meanwhile; repeat the command.".formatted(planned.getName()));
    }
    Design design = Designs.unpack(planned.getDesign());
    if (design.privacy() != present.design().privacy()) {
      throw Refusal.invalid(
          "'%s' was loaded with --private %d, which a resize must keep; load it again to change that."
              .formatted(present.name(), present.design().privacy()));
    }
    if (design.rows() != present.design().rows()) {
      throw Refusal.invalid(
          "The new design is not for the rows of '%s'; check the client."
              .formatted(present.name()));
    }
    loop.await(() -> core.checkSize(planned));
  }
}
