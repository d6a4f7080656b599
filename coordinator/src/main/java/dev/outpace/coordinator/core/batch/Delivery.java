package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coordinator.core.CoordinatorMeters;
import dev.outpace.coordinator.core.batch.AttemptResult.Good;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.members.Node;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Trace;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each request of a batch its own vectors' results, after the emulated downlink. */
final class Delivery {
  private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);

  private final BatchContext batch;
  private final Model model;
  private final List<Request> requests;
  private Loop.Timer turn = Loop.Timer.NONE;

  Delivery(BatchContext batch, List<Request> requests) {
    this.batch = batch;
    this.model = batch.model();
    this.requests = requests;
  }

  /** The downlink may start once the nodes have stopped and the values are there. */
  void send(Good result, StopMoment stop) {
    Trace.Builder trace = describe(result, stop);
    long readyNanos = stop.nanos() + Math.max(0, result.readyNanos() - stop.nanos());
    batch
        .tasks()
        .run(
            2 * batch.copyingNanos(result.values().cols()),
            () -> pack(result),
            answers -> {
              long packedNanos = batch.events().nanos();
              turn =
                  batch
                      .services()
                      .downlink()
                      .send(
                          readyNanos,
                          trace.getDownlinkNanos(),
                          sendingNanos -> {
                            trace.setDownlinkWaitNanos(sendingNanos - readyNanos);
                            long sentNanos = sendingNanos + trace.getDownlinkNanos();
                            timeDecoding(trace, result, stop, packedNanos, sentNanos);
                            hand(answers, trace.build());
                          });
            });
  }

  /** Gives up the batch's turn on the downlink. */
  void cancel() {
    turn.cancel();
  }

  private Trace.Builder describe(Good result, StopMoment stop) {
    long untilStop = stop.nanos() - batch.startNanos();
    long link = Math.min(untilStop, stop.linkNanos());
    long queue = Math.max(0, Math.min(untilStop - link, stop.queueNanos()));
    Node decoder = result.source().decoder();
    Trace.Builder trace =
        Trace.newBuilder()
            .setBatch(batch.id())
            .setVectors(batch.vectors())
            .setBatchingNanos(batch.startNanos() - requests.get(0).arrivedNanos())
            .setQueueNanos(queue)
            .setLinkNanos(link)
            .setComputeNanos(untilStop - link - queue)
            .setDownlinkNanos(downlinkNanos(stop))
            .setUsedRows(Run.symbols(result.runs()) * model.design().schedule().productsPerSymbol())
            .setDecoder(decoder == null ? 0 : decoder.index + 1)
            .setAlgorithm(result.source().algorithm());
    for (int node = 0; node < model.design().edges(); node++) {
      trace.addNodes(batch.received().trace(node));
    }
    return trace;
  }

  /** Equation (5) at the user, and (8) at the edge; see {@link StoppingSet#transmissions}. */
  private long downlinkNanos(StopMoment stop) {
    double transmissionNanos = batch.emulation().getTransmissionNanos();
    if (transmissionNanos == 0) {
      return 0;
    }
    DecodeSite site = batch.terms().getDecodeAtUser() ? DecodeSite.USER : DecodeSite.EDGE;
    double transmissions = model.stoppingSet().transmissions(site, stop.done(), batch.vectors());
    return (long) Math.ceil(transmissions * transmissionNanos);
  }

  /**
   * The answer waited for decoding between the stop and the values' arrival, and for checking and
   * packing after the downlink had ended. The rest of the decoding and the check was hidden.
   */
  private static void timeDecoding(
      Trace.Builder trace, Good result, StopMoment stop, long packedNanos, long sentNanos) {
    long afterStop = Math.max(0, result.readyNanos() - stop.nanos());
    long tripNanos = result.source().linkNanos();
    long link = Math.min(afterStop, tripNanos);
    long spent = result.checkedNanos() - result.startNanos() - tripNanos;
    long awaited = afterStop - link + Math.max(0, result.checkedNanos() - sentNanos);
    trace
        .setLinkNanos(trace.getLinkNanos() + link)
        .setDecodeNanos(afterStop - link + Math.max(0, packedNanos - sentNanos))
        .setHiddenDecodeNanos(Math.max(0, spent - awaited));
  }

  private List<Answer.Builder> pack(Good result) {
    List<Answer.Builder> answers = new ArrayList<>(requests.size());
    Matrix all = result.values();
    int at = 0;
    for (Request request : requests) {
      Matrix own = requests.size() == 1 ? all : all.rowRange(at, at + request.vectors());
      at += own.rows();
      answers.add(
          batch.terms().getDecodeAtUser()
              ? Answer.newBuilder().setCoded(Decoder.pack(result.runs(), own))
              : request.answerWith(own));
    }
    return answers;
  }

  private void hand(List<Answer.Builder> answers, Trace trace) {
    int answered = 0;
    for (int i = 0; i < requests.size(); i++) {
      answered += requests.get(i).ended() ? 0 : 1;
      requests.get(i).answer(answers.get(i).setTrace(trace));
    }
    batch.services().meters().ended(CoordinatorMeters.Outcome.OK, answered);
    batch.events().afterEvents(() -> account(trace));
  }

  private void account(Trace trace) {
    batch.services().meters().record(trace);
    if (LOG.isDebugEnabled()) {
      LOG.debug(
          "batch={} model={} vectors={} compute_us={} decode_us={} decoder={}",
          Ids.show(batch.id()),
          model.name(),
          trace.getVectors(),
          trace.getComputeNanos() / 1000,
          trace.getDecodeNanos() / 1000,
          trace.getDecoder());
    }
  }

  void fail(Status status) {
    LOG.warn("batch={} failed. {}", Ids.show(batch.id()), status.getDescription());
    for (Request request : requests) {
      batch.services().meters().ended(CoordinatorMeters.Outcome.FAILED, request.ended() ? 0 : 1);
      request.fail(status);
    }
  }
}
