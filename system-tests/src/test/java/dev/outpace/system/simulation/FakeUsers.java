package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Sends queries, and holds the cluster to its promise for each. */
final class FakeUsers {
  /** Outlasts every fault, so a request that reaches it has hung. */
  static final long LONG_TIMEOUT = 3600 * Timeline.SECOND;

  private final SplittableRandom random;
  private final FakeCoordinator coordinator;
  private final List<Asked> waiting = new ArrayList<>();
  int exactAnswers;
  int refusals;

  private record Asked(FakeProcess at, Sample sample, Matrix x, Query query, boolean healthy) {}

  FakeUsers(SplittableRandom random, FakeCoordinator coordinator) {
    this.random = random;
    this.coordinator = coordinator;
  }

  /** Users who come together, with equal terms. In a healthy cluster each must get an answer. */
  void ask(Sample sample, boolean healthy) {
    Emulation.Builder emulation =
        Emulation.newBuilder().setTransmissionNanos(random.nextInt(2) * 1000.0);
    for (int node = 0; node < Sample.EDGES; node++) {
      emulation
          .addDelayNanos((long) (random.nextExponential() * 30 * Timeline.MILLI))
          .addProductNanos(random.nextInt(3) * 50_000.0);
    }
    Terms terms =
        Terms.newBuilder()
            .setDecodeAtUser(random.nextBoolean())
            .setStopWhenDecodable(random.nextInt(4) == 0)
            .setEmulation(emulation)
            .build();
    for (int users = 1 + random.nextInt(3); users > 0; users--) {
      Matrix x = sample.w().arithmetic().random(1 + random.nextInt(2), sample.w().cols(), random);
      long timeout =
          healthy || random.nextInt(5) > 0 ? LONG_TIMEOUT : random.nextLong(100 * Timeline.MILLI);
      Query query =
          Query.newBuilder()
              .setId(random.nextLong())
              .setVersion(sample.model().version())
              .setX(Matrices.pack(x))
              .setTimeoutNanos(timeout)
              .setTerms(terms)
              .build();
      send(new Asked(coordinator.process, sample, x, query, healthy));
    }
  }

  private void send(Asked asked) {
    waiting.add(asked);
    asked
        .at()
        .after(0, () -> coordinator.core.submit(asked.query(), answer -> answered(asked, answer)));
  }

  private void answered(Asked asked, Answer answer) {
    assertThat(waiting.removeIf(asked::equals)).as("one answer to a query").isTrue();
    assertThat(answer.getId()).isEqualTo(asked.query().getId());
    if (answer.hasFailure()) {
      refusals++;
      assertThat(asked.healthy()).as("failed after healing: %s", answer.getFailure()).isFalse();
      assertThat(Status.fromCodeValue(answer.getFailure().getCode()).getCode())
          .isIn(Status.Code.UNAVAILABLE, Status.Code.ABORTED, Status.Code.DEADLINE_EXCEEDED);
      return;
    }
    Optional<Matrix> y =
        answer.hasY()
            ? Optional.of(Matrices.unpack(answer.getY(), asked.x().arithmetic()))
            : asked
                .sample()
                .shards()
                .get(0)
                .decoder()
                .decode(answer.getTrace().getBatch(), answer.getCoded());
    if (y.isPresent()) {
      assertThat(y.get()).as("a wrong answer").isEqualTo(asked.sample().times(asked.x()));
      exactAnswers++;
      return;
    }
    assertThat(asked.query().getTerms().getStopWhenDecodable()).as("the rank was tested").isFalse();
    Query.Builder again = asked.query().toBuilder();
    again.getTermsBuilder().setStopWhenDecodable(true);
    send(new Asked(asked.at(), asked.sample(), asked.x(), again.build(), asked.healthy()));
  }

  /** Queries to a coordinator that died are the client's to repeat, and do not count. */
  long unanswered() {
    return waiting.stream().filter(asked -> asked.at().alive()).count();
  }
}
