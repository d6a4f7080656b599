package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.batch.BatchRules;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.Answer;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Query;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import io.grpc.Status;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The real core with one model over GF(p), fake nodes and a fake clock. */
final class FakeCluster {
  /** In place of a width. */
  static final int EAGER = 0;

  static final long WINDOW_NANOS = 2 * MILLI;
  static final long LONG_TIMEOUT = 600_000 * MILLI;
  static final Terms AT_EDGE = Terms.getDefaultInstance();
  static final Terms AT_USER = Terms.newBuilder().setDecodeAtUser(true).build();

  /** However small a decoding is, it goes to a node, unless the link takes a tenth of a second. */
  private static final DecodingTrip EAGER_TRIP = new DecodingTrip(-100 * MILLI, 0);

  final FakeLoop loop = new FakeLoop();
  final MeterRegistry metrics = new SimpleMeterRegistry();
  final CoordinatorCore core;
  final Matrix w;
  final Model model;
  final List<FakeNode> nodes = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<Integer, Matrix> shards = new HashMap<>();

  /** A query, and what has come of it. */
  final class Call {
    final Matrix x;
    final long sentNanos = loop.nanos();
    Answer answer;
    long tookNanos;

    Call(Matrix x) {
      this.x = x;
    }

    private void answered(Answer reply) {
      assertThat(answer).as("a second answer").isNull();
      answer = reply;
      tookNanos = loop.nanos() - sentNanos;
    }

    /** Compares the answer with the schoolbook product. */
    Trace assertExact() {
      assertThat(answer).as("an answer").isNotNull();
      assertThat(answer.hasFailure()).as("%s", answer.getFailure()).isFalse();
      Matrix y =
          answer.hasY()
              ? Matrices.unpack(answer.getY(), Arithmetic.PRIME)
              : model.decoder().solve(answer.getCoded()).orElseThrow().answers();
      Matrix expected = Arithmetic.PRIME.zeros(x.rows(), w.rows());
      for (int vector = 0; vector < x.rows(); vector++) {
        for (int row = 0; row < w.rows(); row++) {
          long sum = 0;
          for (int col = 0; col < w.cols(); col++) {
            sum = (sum + (long) w.get(row, col) * x.get(vector, col)) % PrimeMatrix.MODULUS;
          }
          expected.set(vector, row, (int) sum);
        }
      }
      assertThat(y).isEqualTo(expected);
      return answer.getTrace();
    }

    void assertFailed(Status.Code code, String words) {
      assertThat(answer).as("an answer").isNotNull();
      assertThat(answer.getFailure().getMessage()).contains(words);
      assertThat(answer.getFailure().getCode()).isEqualTo(code.value());
    }
  }

  FakeCluster(Design design) {
    this(design, 3, 1, 1L << 30, Emulator.NONE);
  }

  FakeCluster(Design design, int cols, int batchVectors, long heapBytes, Emulator emulator) {
    this(design, cols, batchVectors, heapBytes, emulator, EAGER_TRIP);
  }

  FakeCluster(
      Design design,
      int cols,
      int batchVectors,
      long heapBytes,
      Emulator emulator,
      DecodingTrip trip) {
    w = Arithmetic.PRIME.random(design.rows(), cols, random);
    Manifest.Builder manifest = Manifest.newBuilder();
    manifest
        .getSpecBuilder()
        .setName("m")
        .setVersion(7)
        .setField(Field.INT.label())
        .setCols(cols)
        .setDesign(Designs.pack(design));
    model = new Model(manifest.build(), w, random);
    core =
        new CoordinatorCore(
            loop,
            new CoordinatorCore.Options(
                design.edges(),
                batchVectors == EAGER ? Batching.EAGER : Batching.fixed(batchVectors, WINDOW_NANOS),
                heapBytes,
                1,
                emulator,
                new BatchRules(Policies.ALL, trip, (path, policy) -> {})),
            metrics);
    core.publish(model);
    core.start();
    for (int node = 0; node < design.edges(); node++) {
      nodes.add(new FakeNode(this, node));
      nodes.get(node).join();
    }
    loop.settle();
  }

  /** Each node holds its own part of W, and all are needed. */
  static Design uncoded(int rows, int edges) {
    return new Design(
        "uncoded",
        rows,
        edges,
        new IdentitySpec(rows),
        new CyclicLayout(rows / edges),
        new CountsRule(rows, rows, false),
        null);
  }

  /** Each of three nodes holds one block, and any two blocks decode. */
  static Design twoOfThree(int blockRows) {
    return new Design(
        "two-of-three",
        2 * blockRows,
        3,
        new BlocksSpec(2, 3, blockRows),
        new CyclicLayout(1),
        new CountsRule(2, 2, true),
        null);
  }

  FakeNode node(int index) {
    return nodes.get(index);
  }

  void allWorkIn(long nanos) {
    nodes.forEach(node -> node.workNanos = nanos);
  }

  /** Lets a heartbeat and its reports pass. */
  void heartbeat() {
    loop.runFor(250 * MILLI);
  }

  Call ask(Terms terms) {
    return ask(terms, 1, LONG_TIMEOUT);
  }

  Call ask(Terms terms, int vectors, long timeoutNanos) {
    Call call = new Call(Arithmetic.PRIME.random(vectors, w.cols(), random));
    return send(call, Matrices.pack(call.x), terms, timeoutNanos);
  }

  Call askRaw(Packed x, Terms terms) {
    return send(new Call(null), x, terms, LONG_TIMEOUT);
  }

  private Call send(Call call, Packed x, Terms terms, long timeoutNanos) {
    Query.Builder query =
        Query.newBuilder()
            .setVersion(model.version())
            .setX(x)
            .setTerms(terms)
            .setTimeoutNanos(timeoutNanos);
    core.submit(query.build(), call::answered);
    loop.settle();
    return call;
  }

  List<String> states() {
    return core.edges().stream().map(EdgeStatus::getState).toList();
  }

  Matrix shard(int node) {
    return shards.computeIfAbsent(
        node,
        unused -> model.decoder().code().encode(w, Assignment.of(model.design()).queue(node)));
  }
}
