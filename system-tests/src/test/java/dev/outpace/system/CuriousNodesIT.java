package dev.outpace.system;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.outpace.client.link.Inferences;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coordinator.Coordinator;
import dev.outpace.coordinator.CoordinatorConfig;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.replication.CoordinatorGroup;
import dev.outpace.deploy.Cluster;
import dev.outpace.edge.EdgeProcess;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.Role;
import dev.outpace.system.RecordingRelay.Received;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.nio.file.Path;
import java.security.Provider;
import java.security.SecureRandomSpi;
import java.security.Security;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All that five real nodes get from a real coordinator, as recorded between their sockets. */
@Tag("slow")
class CuriousNodesIT {
  private static final int EDGES = 5;
  private static final int VECTORS = 4;
  private static final Terms ALL = Terms.newBuilder().setPolicy("all").build();

  /** Chi-square with 127 degrees of freedom passes this once in 10^13 times. */
  private static final double MOST_UNEVEN = 285;

  @TempDir Path dir;
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private RecordingRelay relay;
  private Live live;

  /** Both clusters of a test have the same --seed. */
  private void start() throws IOException {
    Address any = Address.parse("127.0.0.1:0");
    Credentials credentials = Credentials.in(dir);
    running.push(
        new Coordinator(
            new CoordinatorConfig(
                dir,
                credentials,
                false,
                any,
                any.host(),
                any,
                EDGES,
                10,
                Batching.EAGER,
                Delays.none(),
                false,
                1,
                List.of(),
                CoordinatorGroup.ALONE)));
    Endpoint endpoint = Endpoint.of(dir);
    relay = new RecordingRelay(endpoint.locate(), credentials.token(Role.EDGE));
    running.push(relay);
    List<Integer> nodes = IntStream.range(0, EDGES).boxed().toList();
    running.push(new EdgeProcess(endpoint.at(relay.address()), nodes, 1, any));
    live = new Live(Cluster.at(endpoint));
    running.push(live.cluster);
    nodes.forEach(node -> live.awaitState(node + 1, "ready"));
  }

  @AfterEach
  void stop() throws Exception {
    while (!running.isEmpty()) {
      running.pop().close();
    }
  }

  @Test
  void whatANodeGetsIsUniformUnrepeatedAndOfOneSizeWhateverXIs() throws Exception {
    start();
    for (Field field : Field.values()) {
      assertThat(watch(field, 1).flaws()).as("in %s", field).isEmpty();
    }
    assertThat(watch(Field.INT, 0).flaws()).containsOnly("uneven", "repeated", "sizes differ");

    List<Received> before = ask("real-1", 1000, col -> 0, ALL);
    relay.breakAtNextOrder.set(1);
    List<ByteString> twice =
        ask("real-1", 1000, col -> 0, Live.silencing(ALL, 0)).stream()
            .filter(each -> each.node() == 1 && each.message().getWork().hasX())
            .map(each -> each.message().getWork().getX().getEntries())
            .toList();
    assertThat(twice)
        .as("before and after a break")
        .hasSizeGreaterThan(1)
        .containsOnly(twice.get(0));

    stop();
    start();
    Observations restarted = new Observations();
    restarted.add(before);
    restarted.add(ask("real-1", 1000, col -> 0, ALL));
    assertThat(restarted.flaws()).as("after a restart with the same seed").isEmpty();
  }

  @Test
  void theRecordShowsASecureRandomThatRepeatsItself() throws IOException {
    Security.insertProviderAt(new Repeating(), 1);
    try {
      start();
    } finally {
      Security.removeProvider(Repeating.NAME);
    }
    assertThat(watch(Field.REAL, 1).flaws()).contains("repeated");
  }

  /** Asks twice each for zeros, for ordinary vectors, and for the largest that the field takes. */
  private Observations watch(Field field, int privacy) throws IOException {
    int cols = field == Field.GF2 ? 20_000 : 1000;
    String name = field.label() + "-" + privacy;
    live.load(
        name,
        new Weights(field, 20, cols, 1),
        DesignRequest.of("bd-ir").with("private", "" + privacy));
    double largest = field == Field.GF2 ? 1 : field == Field.INT ? 1e10 : 1e200;
    Observations seen = new Observations();
    for (IntToDoubleFunction x :
        List.<IntToDoubleFunction>of(col -> 0, col -> col % 2, col -> largest)) {
      seen.add(ask(name, cols, x, ALL));
      seen.add(ask(name, cols, x, ALL.toBuilder().setDecodeAtUser(true).build()));
    }
    return seen;
  }

  private List<Received> ask(String name, int cols, IntToDoubleFunction entry, Terms terms) {
    double[][] x = new double[VECTORS][];
    Arrays.fill(x, IntStream.range(0, cols).mapToDouble(entry).toArray());
    Inferences.await(live.ask(name, x, terms, Live.PATIENCE));
    // An answer does not wait for the last node's order, but a later heartbeat comes behind it.
    List<Received> received = new ArrayList<>(relay.take());
    Set<Integer> pinged = new HashSet<>();
    await()
        .atMost(Live.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(
            () -> {
              List<Received> more = relay.take();
              more.stream()
                  .filter(each -> each.message().hasPing())
                  .forEach(each -> pinged.add(each.node()));
              received.addAll(more);
              return pinged.size() == EDGES;
            });
    return received;
  }

  private static Set<Long> batches(List<Received> received) {
    return new HashSet<>(
        received.stream()
            .filter(each -> each.message().hasWork())
            .map(each -> each.message().getWork().getBatch())
            .toList());
  }

  /** What the nodes got for some requests of one model, and how that may tell them apart. */
  private static final class Observations {
    private final Set<String> flaws = new HashSet<>();
    private final Set<ByteString> blocks = new HashSet<>();
    private final Set<Object> shapes = new HashSet<>();

    void add(List<Received> request) {
      if (request.stream().anyMatch(each -> each.message().hasDecode())) {
        flaws.add("products to decode");
      }
      Map<List<Long>, List<Packed>> byHolder =
          request.stream()
              .filter(each -> each.message().getWork().hasX())
              .collect(
                  groupingBy(
                      each -> List.of(each.message().getWork().getBatch(), (long) each.node()),
                      mapping(each -> each.message().getWork().getX(), toList())));
      assertThat(byHolder).hasSizeGreaterThan(1);
      Set<List<Integer>> sizes = new HashSet<>();
      for (List<Packed> shares : byHolder.values()) {
        if (new HashSet<>(shares).size() > 1) {
          flaws.add("two shares of a batch");
        }
        Packed share = shares.get(0);
        sizes.add(List.of(share.getRows(), share.getCols(), share.getEntries().size()));
        inspect(share.getEntries());
      }
      shapes.add(List.of(batches(request).size(), sizes));
    }

    /** The low seven bits of a byte are uniform in both arithmetics. */
    private void inspect(ByteString share) {
      double[] counts = new double[128];
      share.forEach(each -> counts[each & 127]++);
      double mean = share.size() / 128.0;
      if (Arrays.stream(counts).map(n -> (n - mean) * (n - mean) / mean).sum() > MOST_UNEVEN) {
        flaws.add("uneven");
      }
      for (int at = 0; at + 16 <= share.size(); at += 16) {
        if (!blocks.add(share.substring(at, at + 16))) {
          flaws.add("repeated");
        }
      }
    }

    Set<String> flaws() {
      if (shapes.size() > 1) {
        flaws.add("sizes differ");
      }
      return flaws;
    }
  }

  /** While it is installed, a new SecureRandom gives the same bytes for every long draw. */
  private static final class Repeating extends Provider {
    static final String NAME = "repeating";

    Repeating() {
      super(NAME, "1", "A planted reuse of randomness");
      putService(
          new Service(this, "SecureRandom", NAME, Bytes.class.getName(), null, null) {
            @Override
            public Object newInstance(Object parameter) {
              return new Bytes();
            }
          });
    }
  }

  private static final class Bytes extends SecureRandomSpi {
    private final Random forIds = new Random();

    @Override
    protected void engineNextBytes(byte[] bytes) {
      (bytes.length > 1000 ? new Random(1) : forIds).nextBytes(bytes);
    }

    @Override
    protected void engineSetSeed(byte[] seed) {}

    @Override
    protected byte[] engineGenerateSeed(int length) {
      return new byte[length];
    }
  }
}
