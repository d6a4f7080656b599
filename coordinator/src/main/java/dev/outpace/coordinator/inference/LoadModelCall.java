package dev.outpace.coordinator.inference;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.admin.AdminService;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.rpc.CallMemory;
import dev.outpace.coordinator.rpc.Handlers;
import dev.outpace.coordinator.rpc.Heartbeat;
import dev.outpace.coordinator.rpc.LongReply;
import dev.outpace.runtime.CalibrationFile;
import dev.outpace.runtime.wire.LoadParts;
import dev.outpace.runtime.wire.ModelFit;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.DenseRows;
import dev.outpace.v1.LoadModelPart;
import dev.outpace.v1.LoadModelReply;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSummary;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One call of {@code LoadModel}. It plans and quantises as the Java client does, and feeds the
 * result to the same {@link LoadCall}. If the header settles the field, that happens as the strips
 * arrive; otherwise they wait on disk until their values have. It blocks, so it runs off the loop.
 */
public final class LoadModelCall implements StreamObserver<LoadModelPart> {
  /** The heap for each number of the row at hand, and for what is recorded of each real row. */
  private static final long WORKING_BYTES = 32;

  /**
   * What all loads share.
   *
   * @param dir the cluster's folder, with any calibration
   * @param scratch a folder for a W that must wait
   */
  public record Shared(Backend server, AdminService admin, Path dir, Path scratch) {}

  /** Until the field is known, a drop of the name finds the load through {@code claim}. */
  private record Waiting(StripSpool spool, ModelStore.PendingLoad claim) {}

  /** By then the thresholds in request-path.options have had their effect. */
  private static final int COLD_QUERIES = 400;

  private final Shared shared;
  private final LongReply<LoadModelReply> reply;
  private final StreamObserver<LoadPart> coded;
  private final CallMemory memory;
  private final LoadModelReply.Builder result = LoadModelReply.newBuilder();
  private @Nullable LoadHeader header;
  private @Nullable Waiting waiting;
  private @Nullable LoadParts parts;
  private @Nullable ModelSpec spec;
  private Field narrowest = Field.GF2;
  private int rowsReceived;
  private int rowsSent;
  private volatile boolean working;

  LoadModelCall(Shared shared, ServerCallStreamObserver<LoadModelReply> call) {
    this.shared = shared;
    reply = new LongReply<>(call, LoadModelReply.getDefaultInstance());
    coded = shared.admin().open(call, new Outcome());
    memory = new CallMemory(shared.server().core().memory());
    Heartbeat.start(shared.server().loop(), () -> working, reply::stillWorking);
  }

  @Override
  public void onNext(LoadModelPart part) {
    attempt(
        () -> {
          if (header == null && part.hasHeader()) {
            begin(LoadHeader.of(part.getHeader()));
          } else if (header != null && part.hasStrip()) {
            take(header, part.getStrip());
          } else {
            throw malformed("its messages are out of order");
          }
        });
  }

  @Override
  public void onCompleted() {
    attempt(this::finish);
  }

  @Override
  public void onError(Throwable cancelled) {
    coded.onError(cancelled);
  }

  private void attempt(Handlers.Step step) {
    working = true;
    if (!reply.decided()) {
      var unused = Handlers.attempt(reply, step);
    }
    working = false;
  }

  private void begin(LoadHeader begun) throws IOException {
    header = begun;
    memory.reserve(WORKING_BYTES * begun.cols());
    Field settled = begun.request().settledField().orElse(null);
    if (settled != null) {
      plan(begun, settled);
    } else {
      checkFit(begun, begun.beyondBits() ? Field.INT : Field.GF2);
      StripSpool spool = closedAtTheEnd(new StripSpool(shared.scratch()));
      ModelStore.PendingLoad claim = shared.server().store().begin(begun.model());
      closedAtTheEnd(claim::close);
      waiting = new Waiting(spool, claim);
    }
  }

  private void checkFit(LoadHeader w, Field least) {
    ModelFit.check(shared.admin().status(), Quantization.of(least), w.rows(), w.cols());
  }

  private void plan(LoadHeader w, Field field) throws IOException {
    Quantization quantization = LoadPlan.quantization(w.request(), field, w.cols());
    ClusterStatus cluster = shared.admin().status();
    ModelFit.check(cluster, quantization, w.rows(), w.cols());
    memory.reserve(field == Field.REAL ? WORKING_BYTES * w.rows() : 0);
    LoadPlan plan =
        LoadPlan.of(
            w.request(),
            quantization,
            w.rows(),
            w.cols(),
            ModelSpecs.traits(cluster),
            CalibrationFile.readOrDefaults(shared.dir(), field.arithmetic()));
    result.addAllNotices(plan.notices()).addAllExplanations(plan.explanations());
    result.setToleratedFailures(plan.toleratedFailures());

    result.setWarmUpProducts(warmUpProducts(cluster));
    spec = ModelSpecs.of(w.model(), plan);
    parts = new LoadParts(spec, this::forward);
    // The load has begun, so the catalogue is known.
    List<ModelSummary> models = shared.server().loop().ask(shared.server().core()::models);
    ModelSpecs.weakening(models, w.model(), plan).ifPresent(result::addNotices);
  }

  /** On a warm cluster one is left, for what is this model's own. */
  private int warmUpProducts(ClusterStatus cluster) {
    boolean emulates =
        cluster.getPaced()
            || !cluster.getDelay().equals("none")
            || !cluster.getLink().equals("none");
    long served = shared.server().loop().ask(shared.server().core()::submitted);
    return emulates ? 0 : (int) Math.max(1, COLD_QUERIES - served);
  }

  private void take(LoadHeader w, DenseRows message) throws IOException {
    NumberRows strip = NumberRows.of(message, "A strip of W");
    if (strip.cols() != w.cols() || strip.rows() > w.rows() - rowsReceived) {
      throw malformed(
          "a strip of %d x %d does not fit after %d rows of a %d x %d W"
              .formatted(strip.rows(), strip.cols(), rowsReceived, w.rows(), w.cols()));
    }
    rowsReceived += strip.rows();
    if (waiting == null) {
      quantise(strip);
    } else {
      waiting.claim().checkWanted();
      Field before = narrowest;
      strip.forEach((row, index) -> narrowest = narrowest.widened(row));
      if (narrowest != before) {
        checkFit(w, narrowest);
      }
      waiting.spool().add(message);
    }
  }

  private void quantise(NumberRows strip) {
    strip.forEach((row, index) -> Objects.requireNonNull(parts).put(rowsSent++, row));
  }

  /** Once the load has been refused, there is no point in quantising the rest. */
  private void forward(LoadPart part) {
    if (waiting != null) {
      waiting.claim().checkWanted();
    }
    coded.onNext(part);
    if (reply.decided()) {
      throw new Refusal(Status.Code.CANCELLED, "The load has ended.");
    }
  }

  private void finish() throws IOException {
    if (header == null || rowsReceived < header.rows()) {
      throw malformed("it ended after %d rows".formatted(rowsReceived));
    }
    if (waiting != null) {
      result.addNotices(narrowest.choiceNotice());
      plan(header, narrowest);
      try (StripSpool spool = waiting.spool()) {
        spool.replay(strip -> quantise(NumberRows.of(strip, "A strip of W")));
      }
    }
    Manifest.Builder manifest = Manifest.newBuilder().setSpec(Objects.requireNonNull(spec));
    manifest.setScaling(Objects.requireNonNull(parts).finish());
    Scalings.unpack(manifest.build())
        .lanesNotice()
        .ifPresent(cost -> result.addNotices(cost).addExplanations(cost));
    coded.onCompleted();
  }

  /** A call's context is cancelled however the call ends. */
  private static <T extends Closeable> T closedAtTheEnd(T resource) {
    Context.CancellationListener close =
        call -> {
          try {
            resource.close();
          } catch (IOException e) {
            LoggerFactory.getLogger(LoadModelCall.class).warn("A load left a file open.", e);
          }
        };
    Context.current().addListener(close, Runnable::run);
    return resource;
  }

  private static BadInputException malformed(String how) {
    return new BadInputException(
        "The upload is malformed (%s); send the header, then every row of W once.".formatted(how));
  }

  /** Puts the end of the coded load into the words of {@code inference.proto}. */
  private final class Outcome implements StreamObserver<LoadReply> {
    @Override
    public void onNext(LoadReply loaded) {
      if (loaded.hasSummary()) {
        ModelSpec versioned =
            Objects.requireNonNull(spec).toBuilder().setVersion(loaded.getVersion()).build();
        result.setModel(
            ModelDescriptions.of(
                versioned,
                loaded.getSummary(),
                loaded.getDescription(),
                shared.server().core().memory()));
        reply.onNext(result.build());
      }
    }

    @Override
    public void onError(Throwable refusal) {
      reply.onError(refusal);
    }

    @Override
    public void onCompleted() {
      reply.onCompleted();
    }
  }
}
