package dev.outpace.coordinator.core.batch;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coordinator.core.batch.Decoding.Good;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Ids;
import dev.outpace.runtime.wire.Matrices;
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

  private final Shared shared;
  private final long batch;
  private final List<Request> requests;
  private final Model model;
  private final ReceivedProducts harvest;
  private final double transmissionNanos;

  Delivery(
      Shared shared,
      long batch,
      List<Request> requests,
      ReceivedProducts harvest,
      double transmissionNanos) {
    this.shared = shared;
    this.batch = batch;
    this.requests = requests;
    this.model = requests.get(0).model;
    this.harvest = harvest;
    this.transmissionNanos = transmissionNanos;
  }

  /** The downlink starts once the nodes have stopped and the values are there. */
  void send(Good result, int vectors, long startNanos, long stoppedNanos) {
    boolean atUser = requests.get(0).terms.getDecodeAtUser();
    DecodeSite site = atUser ? DecodeSite.USER : DecodeSite.EDGE;
    double transmissions =
        transmissionNanos == 0 ? 0 : model.stoppingSet.transmissions(site, harvest.done(), vectors);
    Trace.Builder building =
        Trace.newBuilder()
            .setBatch(batch)
            .setVectors(vectors)
            .setBatchingNanos(startNanos - requests.get(0).arrivedNanos)
            .setComputeNanos(stoppedNanos - startNanos)
            .setDecodeNanos(Math.max(0, result.readyNanos() - stoppedNanos))
            .setDownlinkNanos((long) Math.ceil(transmissions * transmissionNanos))
            .setUsedRows(ReceivedProducts.symbols(result.runs()) * model.design.code().symbolRows())
            .setDecoder(result.decoder());
    for (int node = 0; node < model.design.edges(); node++) {
      building.addNodes(harvest.trace(node));
    }
    Trace trace = building.build();
    List<Answer.Builder> answers = new ArrayList<>();
    int at = 0;
    for (Request request : requests) {
      Matrix own = result.values().rowRange(at, at + request.x.rows());
      at += own.rows();
      Answer.Builder answer = Answer.newBuilder().setTrace(trace);
      answers.add(
          atUser
              ? answer.setCoded(Decoder.pack(result.runs(), own))
              : answer.setY(Matrices.pack(own)));
    }
    long wait =
        stoppedNanos + trace.getDecodeNanos() + trace.getDownlinkNanos() - shared.loop().nanos();
    if (wait > 0) {
      shared.loop().after(wait, () -> hand(answers, trace));
    } else {
      hand(answers, trace);
    }
  }

  private void hand(List<Answer.Builder> answers, Trace trace) {
    int answered = 0;
    for (int i = 0; i < requests.size(); i++) {
      answered += requests.get(i).ended() ? 0 : 1;
      requests.get(i).answer(answers.get(i));
    }
    shared.meters().answered.increment(answered);
    shared.loop().after(0, () -> account(trace));
  }

  private void account(Trace trace) {
    shared.meters().record(trace);
    if (LOG.isDebugEnabled()) {
      LOG.debug(
          "batch={} model={} vectors={} compute_us={} decode_us={} decoder={}",
          Ids.show(batch),
          model.name(),
          trace.getVectors(),
          trace.getComputeNanos() / 1000,
          trace.getDecodeNanos() / 1000,
          trace.getDecoder());
    }
  }

  /** {@code missing} names the nodes that are of no use, and may be empty. */
  void fail(String missing) {
    String message =
        missing.isEmpty()
            ? "The products of '%s' do not determine the answer; load the model again, with more --storage."
                .formatted(model.name())
            : "Too few edge nodes are left to compute '%s': %s; bring them back with 'outpace fault heal' or 'outpace cluster up'."
                .formatted(model.name(), missing);
    LOG.warn("batch={} failed. {}", Ids.show(batch), message);
    for (Request request : requests) {
      shared.meters().failed.increment(request.ended() ? 0 : 1);
      request.answer(Request.failure(Status.UNAVAILABLE.withDescription(message)));
    }
  }
}
