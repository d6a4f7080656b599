package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Decoder;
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
import java.util.function.Consumer;

/** Sends queries, and holds the cluster to its promise for each. */
final class FakeUsers {
  /** Outlasts every fault, so a request that reaches it has hung. */
  static final long LONG_TIMEOUT = 3600 * Timeline.SECOND;

  /** One query. If it must succeed, a failure fails the test. */
  static final class Asked {
    private final FakeProcess at;
    private final Sample sample;
    private final Matrix x;
    private final boolean mustSucceed;
    private Query query;
    private long sentNanos;

    /** Null until it has come. */
    Answer answer;

    long latencyNanos;

    private Asked(FakeProcess at, Sample sample, Matrix x, boolean mustSucceed) {
      this.at = at;
      this.sample = sample;
      this.x = x;
      this.mustSucceed = mustSucceed;
    }
  }

  private final Timeline time;
  private final SplittableRandom random;
  private final FakeHub coordinator;
  private final List<Asked> waiting = new ArrayList<>();

  /** The policies that random requests name. */
  List<String> policies = List.of("", "all", "quotas");

  int exactAnswers;
  int refusals;

  /** Hears the version of each exact answer, as that leaves the coordinator. */
  Consumer<Sample> onAnswer = sample -> {};

  /** Answers that waited on a node for another batch. */
  int queuedAnswers;

  FakeUsers(Timeline time, FakeHub coordinator) {
    this.time = time;
    this.random = time.random;
    this.coordinator = coordinator;
  }

  /** Users who come together, with equal terms. In a healthy cluster each must get an answer. */
  void askAtRandom(Sample sample, boolean healthy) {
    Terms terms =
        Terms.newBuilder()
            .setDecodeAtUser(random.nextBoolean())
            .setStopWhenDecodable(random.nextInt(4) == 0)
            .setPolicy(policies.get(random.nextInt(policies.size())))
            .setEmulation(anyEmulation(sample.model().design().edges()))
            .build();
    for (int users = 1 + random.nextInt(3); users > 0; users--) {
      long timeout =
          healthy || random.nextInt(5) > 0 ? LONG_TIMEOUT : random.nextLong(100 * Timeline.MILLI);
      ask(sample, 1 + random.nextInt(2), terms, timeout, healthy);
    }
  }

  /** A query that must succeed although some nodes, which it can do without, never start on it. */
  void askPastStragglers(Sample sample) {
    Model model = sample.model();
    int[] others = model.checkpoints().nodes().map(model.checkpoints()::queueSymbols).toArray();
    Emulation.Builder emulation = anyEmulation(others.length);
    for (int tries = 0; tries < 3; tries++) {
      int node = random.nextInt(others.length);
      int[] fewer = others.clone();
      fewer[node] = 0;
      if (sample.answersFrom(fewer)) {
        others = fewer;
        emulation.setDelayNanos(node, LONG_TIMEOUT);
      }
    }
    Terms.Builder terms =
        Terms.newBuilder()
            .setDecodeAtUser(random.nextBoolean())
            .setPolicy(policies.get(random.nextInt(policies.size())))
            .setEmulation(emulation);
    ask(sample, 1, terms.build(), LONG_TIMEOUT, true);
  }

  private Emulation.Builder anyEmulation(int edges) {
    Emulation.Builder emulation =
        Emulation.newBuilder().setTransmissionNanos(random.nextInt(2) * 1000.0);
    boolean links = random.nextInt(4) == 0;
    for (int node = 0; node < edges; node++) {
      emulation
          .addDelayNanos((long) (random.nextExponential() * 30 * Timeline.MILLI))
          .addProductNanos(random.nextInt(3) * 50_000.0);
      if (links) {
        emulation
            .addLinksBuilder()
            .setBitsPerSecond(random.nextInt(3) * 1e6)
            .setDelayNanos(random.nextInt(3) * 10L * Timeline.MILLI);
      }
    }
    return emulation;
  }

  /** Sends a query that must succeed. */
  Asked ask(int vectors, Terms terms) {
    return ask(coordinator.current(), vectors, terms, LONG_TIMEOUT, true);
  }

  Asked ask(Sample sample, int vectors, Terms terms, long timeoutNanos, boolean mustSucceed) {
    Matrix x = sample.w().arithmetic().random(vectors, sample.w().cols(), random);
    Asked asked = new Asked(coordinator.process, sample, x, mustSucceed);
    asked.sentNanos = time.now();
    asked.query =
        Query.newBuilder()
            .setId(random.nextLong())
            .setVersion(sample.model().version())
            .setX(Matrices.pack(x))
            .setTimeoutNanos(timeoutNanos)
            .setTerms(terms)
            .build();
    send(asked);
    return asked;
  }

  private void send(Asked asked) {
    waiting.add(asked);
    asked.at.after(0, () -> coordinator.core.submit(asked.query, reply -> answered(asked, reply)));
  }

  private void answered(Asked asked, Answer answer) {
    assertThat(waiting.remove(asked)).as("one answer to a query").isTrue();
    assertThat(answer.getId()).isEqualTo(asked.query.getId());
    asked.answer = answer;
    asked.latencyNanos = time.now() - asked.sentNanos;
    if (answer.hasFailure()) {
      refusals++;
      assertThat(asked.mustSucceed).as("failed when healthy: %s", answer.getFailure()).isFalse();
      assertThat(Status.fromCodeValue(answer.getFailure().getCode()).getCode())
          .isIn(
              Status.Code.UNAVAILABLE,
              Status.Code.ABORTED,
              Status.Code.DEADLINE_EXCEEDED,
              Status.Code.RESOURCE_EXHAUSTED);
      return;
    }
    Optional<Matrix> y =
        answer.hasY()
            ? Optional.of(Matrices.unpack(answer.getY(), asked.x.arithmetic()))
            : asked.sample.decoder().solve(answer.getCoded()).map(Decoder.Decoded::answers);
    if (y.isPresent()) {
      assertThat(y.get()).as("a wrong answer").isEqualTo(asked.sample.times(asked.x));
      exactAnswers++;
      onAnswer.accept(asked.sample);
      queuedAnswers += answer.getTrace().getQueueNanos() > 0 ? 1 : 0;
      return;
    }
    assertThat(asked.query.getTerms().getStopWhenDecodable()).as("the rank was tested").isFalse();
    Query.Builder again = asked.query.toBuilder();
    again.getTermsBuilder().setStopWhenDecodable(true);
    asked.query = again.build();
    send(asked);
  }

  /** Queries to a coordinator that died are the client's to repeat, and do not count. */
  boolean allAnswered() {
    for (Asked asked : waiting) {
      if (asked.at.alive()) {
        return false;
      }
    }
    return true;
  }

  /** Runs the clock until all are answered, which must be within this span. */
  void awaitAnswers(long span) {
    time.runUntil(this::allAnswered, span);
    assertThat(allAnswered()).as("no requests that hang").isTrue();
  }
}
