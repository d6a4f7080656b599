package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java API, and the example programs. */
class ClientIT {
  private static final LoadOptions BLOCKS = LoadOptions.DEFAULT.withScheme("bd-ir");
  private final Live live = Live.shared();
  private final OutpaceClient client = OutpaceClient.connect(live.dir());
  @TempDir Path temp;

  @AfterEach
  void reset() throws IOException {
    client.close();
    live.reset();
  }

  @Test
  void manyThreadsAndSeveralModelsShareOneClient() {
    List<Weights> models =
        List.of(new Weights(Field.GF2, 900, 70, 1), new Weights(Field.INT, 800, 33, 2));
    models.forEach(w -> client.load("m" + w.seed(), w, BLOCKS));
    assertThat(client.models()).extracting(model -> model.field()).containsExactly("gf2", "int");
    IntStream.range(0, 8)
        .mapToObj(
            thread ->
                CompletableFuture.runAsync(
                    () -> exercise(models.get(thread % 2), thread < 4),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void exercise(Weights w, boolean atUser) {
    double[][] x = w.vectors(25);
    InferOptions options = InferOptions.DEFAULT.withDecodeAtUser(atUser);
    var futures =
        Arrays.stream(x).map(vector -> client.inferAsync("m" + w.seed(), vector, options)).toList();
    assertThat(futures.stream().map(CompletableFuture::join).toArray(double[][]::new))
        .isDeepEqualTo(w.times(x));
  }

  @Test
  void aRequestNeverMixesTwoVersions() {
    List<Weights> versions =
        List.of(new Weights(Field.INT, 300, 10, 1), new Weights(Field.INT, 300, 10, 2));
    double[][] x = versions.get(0).vectors(200);
    client.load("m", versions.get(0), BLOCKS);
    var replacing =
        CompletableFuture.runAsync(
            () -> {
              try (OutpaceClient admin = OutpaceClient.connect(live.dir())) {
                IntStream.rangeClosed(1, 9)
                    .forEach(i -> admin.load("m", versions.get(i % 2), BLOCKS));
              }
            });
    do {
      double[][] y = client.inferAll("m", x, InferOptions.DEFAULT);
      assertThat(versions).anyMatch(w -> Arrays.deepEquals(w.times(x), y));
    } while (!replacing.isDone());
    replacing.join();
    assertThat(client.inferAll("m", x, InferOptions.DEFAULT))
        .isDeepEqualTo(versions.get(1).times(x));
  }

  @Test
  void largeIntegersAreSplitAndNeverWrapped() {
    client.load("m", new double[][] {{1_000_000, -999_999}}, LoadOptions.DEFAULT);
    assertThat(client.infer("m", new double[] {2_000_000_001, -7}))
        .containsExactly(2_000_000_007_999_993d);
    assertThat(failure(() -> client.infer("m", new double[] {1e15, 0})))
        .hasMessageContaining("2^53");
  }

  @Test
  void aVectorMayBeMeantForAVersionThatAnotherClientHasLoaded() {
    client.load("m", new double[][] {{1, 2}}, LoadOptions.DEFAULT);
    try (OutpaceClient other = OutpaceClient.connect(live.dir())) {
      other.load("m", new double[][] {{1, 2, 3}}, LoadOptions.DEFAULT);
    }
    assertThat(client.infer("m", new double[] {4, 5, 6})).containsExactly(32);
  }

  @Test
  void theInferRpcTakesBitsAndNumbersAndSaysWhatIsWrong() throws IOException {
    Weights bits = new Weights(Field.GF2, 21, 13, 1);
    double[][] x = bits.vectors(1);
    client.load("bits", bits, BLOCKS);
    client.load("m", new double[][] {{1_000_000, -999_999}}, LoadOptions.DEFAULT);
    Path dir = live.dir();

    assertThat(InferRpc.call(dir, "bits", x[0])).isEqualTo(bits.times(x)[0]);
    assertThat(InferRpc.call(dir, "m", 0, 1)).containsExactly(-999_999);
    assertThat(InferRpc.call(dir, "m", 2_000_000_001, -7)).containsExactly(2_000_000_007_999_993d);
    assertThatThrownBy(() -> InferRpc.call(dir, "other")).hasMessageStartingWith("NOT_FOUND");
    assertThatThrownBy(() -> InferRpc.call(dir, "bits"))
        .hasMessageStartingWith("INVALID_ARGUMENT: The length of x is 0, but W has 13 columns");
    assertThatThrownBy(() -> InferRpc.call(dir, "m", 1, 0.5))
        .hasMessageStartingWith("INVALID_ARGUMENT: In x, entry");
  }

  @Test
  void errorsHaveAReason() {
    client.load("m", new double[][] {{1, 2}}, LoadOptions.DEFAULT);
    assertThat(failure(() -> client.infer("other", new double[2])).reason())
        .isEqualTo(Reason.NOT_FOUND);
    assertThat(failure(() -> client.infer("m", new double[3])).reason())
        .isEqualTo(Reason.BAD_INPUT);
    assertThat(failure(() -> client.load("m", new double[][] {{1}, {1, 2}}, BLOCKS)).reason())
        .isEqualTo(Reason.BAD_INPUT);
    assertThat(failure(() -> client.load("m", new double[][] {{Double.NaN}}, BLOCKS)).reason())
        .isEqualTo(Reason.BAD_INPUT);
    assertThat(failure(() -> OutpaceClient.connect(temp)).reason()).isEqualTo(Reason.UNAVAILABLE);
    assertThat(client.infer("m", new double[] {3, 4})).containsExactly(11);
    client.drop("m");
    assertThat(failure(() -> client.infer("m", new double[2])).reason())
        .isEqualTo(Reason.NOT_FOUND);
    client.close();
    assertThat(failure(client::models)).hasMessageContaining("closed");
  }

  @Test
  void theJavaExampleRuns() {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    var example =
        Outpace.program(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Outpace.HOME + "/lib/*",
            Outpace.HOME.resolve("examples/java/Recommend.java"),
            live.dir());
    assertThat(Outpace.run(example, Map.of()).ok().out().lines())
        .containsExactly("[11.0, 4.0, 2.0]", "[-5.0, 2.0, 9.0]");
  }

  @Test
  void thePythonExampleNeedsOnlyTheProtoFile() {
    Needs.file("/usr/lib/python3/dist-packages/grpc");
    Needs.file("/usr/lib/python3/dist-packages/google/protobuf");
    var protoc =
        Outpace.program(
            Needs.file("/usr/bin/protoc"),
            "-I",
            Outpace.HOME.resolve("proto"),
            "--python_out",
            temp,
            "inference.proto");
    Outpace.run(protoc, Map.of()).ok();
    client.load("m", new double[][] {{1, 2}, {-3, 4}}, LoadOptions.DEFAULT);
    assertThat(python("m", 5, 6).ok().out()).isEqualTo("17.0 9.0\n");
    assertThat(python("m", 5, 6.5).err()).contains("INVALID_ARGUMENT", "6.5");
    assertThat(python("other", 5, 6).err()).contains("NOT_FOUND");
  }

  private Outpace.Result python(String model, Number first, Number second) {
    return Outpace.run(
        Outpace.program(
            "/usr/bin/python3",
            Outpace.HOME.resolve("examples/python/infer.py"),
            live.dir(),
            model,
            first,
            second),
        Map.of("PYTHONPATH", temp.toString()));
  }

  private static OutpaceException failure(ThrowingCallable call) {
    return catchThrowableOfType(OutpaceException.class, call);
  }
}
