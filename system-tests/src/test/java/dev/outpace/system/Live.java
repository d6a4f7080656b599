package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.Loading;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.scheme.Design;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.runtime.Endpoint;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Real processes, driven from inside the test's JVM, which spares it a JVM for every command. */
final class Live {
  static final Duration PATIENCE = Duration.ofSeconds(90);
  static final Terms AT_EDGE = Terms.getDefaultInstance();
  static final Terms AT_USER = Terms.newBuilder().setDecodeAtUser(true).build();
  private static Live shared;

  final Cluster cluster;
  final Connection connection;

  Live(Cluster cluster) {
    this.cluster = cluster;
    this.connection = cluster.connection();
  }

  /** The paper's five nodes, for all tests of this JVM. It ends with the JVM. */
  static synchronized Live shared() {
    if (shared == null) {
      try {
        shared = new Live(Cluster.temporary(ClusterSpec.DEFAULT));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  Path dir() {
    return cluster.endpoint().dir();
  }

  /** A link to the coordinator, for the caller to close. */
  SlowLink link(double megabits, Duration delay) throws IOException {
    return new SlowLink(cluster.endpoint().locate().port(), megabits, delay);
  }

  /** The coordinator, as a user behind this link reaches it. */
  Endpoint through(SlowLink link) {
    return new Endpoint(dir(), link.address(), cluster.endpoint().credentials(), false);
  }

  Outpace.Result command(Object... words) {
    return new Outpace.Running(dir()).run(words);
  }

  RemoteModel load(String name, Weights w, String scheme) throws IOException {
    return load(name, w, DesignRequest.of(scheme));
  }

  RemoteModel load(String name, Weights w, DesignRequest request) throws IOException {
    return connection.load(name, w, w.field(), plan(w, request), rows -> {});
  }

  Design plan(Weights w, String scheme) {
    return plan(w, DesignRequest.of(scheme));
  }

  private Design plan(Weights w, DesignRequest request) {
    Setting setting = Loading.setting(connection.status(), w, w.field());
    return Planner.best(setting, request, Costs.defaults(w.field().arithmetic())).design();
  }

  CompletableFuture<double[][]> ask(
      String name, double[][] vectors, Terms terms, Duration timeout) {
    return new Inferences(connection)
        .run(new Inferences.Job(name, vectors, i -> "x", terms, timeout, done -> {}));
  }

  void assertExact(String name, Weights w, int vectors, Terms... ways) {
    double[][] x = w.vectors(vectors);
    double[][] expected = w.times(x);
    for (Terms terms : ways) {
      double[][] y = Inferences.await(ask(name, x, terms, PATIENCE));
      assertThat(Arrays.deepEquals(y, expected)).as("%s is exact with %s", name, terms).isTrue();
    }
  }

  /** These terms, with the given ones of five nodes, counted from 0, held up for this long. */
  static Terms delaying(Terms terms, Duration delay, int... nodes) {
    Emulation.Builder emulation = Emulation.newBuilder();
    IntStream.range(0, 5).forEach(node -> emulation.addDelayNanos(0).addProductNanos(0));
    IntStream.of(nodes).forEach(node -> emulation.setDelayNanos(node, delay.toNanos()));
    return terms.toBuilder().setEmulation(emulation).build();
  }

  static Terms silencing(Terms terms, int... nodes) {
    return delaying(terms, Duration.ofHours(1), nodes);
  }

  void fault(FaultSpec.Kind kind, String... nodes) throws IOException {
    for (String node : nodes) {
      cluster.apply(FaultSpec.of(kind, node));
    }
  }

  EdgeStatus edge(int number) {
    return connection.status().getEdges(number - 1);
  }

  void awaitState(int number, String state) {
    await().atMost(PATIENCE).ignoreExceptions().until(() -> edge(number).getState().equals(state));
  }

  /** Undoes every fault and drops every model, for the next test. */
  void reset() throws IOException {
    fault(FaultSpec.Kind.HEAL, FaultSpec.ALL);
    cluster.requireRecovery(PATIENCE);
    connection.list().forEach(model -> connection.drop(model.getName()));
  }
}
