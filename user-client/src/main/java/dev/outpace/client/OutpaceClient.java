package dev.outpace.client;

import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.Loading;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.CalibrationFile;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * A client of one cluster. It is safe for many threads, which should share it, and it reconnects by
 * itself, to another coordinator if the cluster has several. Every failure is an {@link
 * OutpaceException}.
 *
 * <pre>{@code
 * try (OutpaceClient client = OutpaceClient.connect(Path.of(".outpace"))) {
 *   client.load("scores", new double[][] {{1, 2}, {3, 4}}, LoadOptions.DEFAULT);
 *   double[] y = client.infer("scores", new double[] {5, 6});
 * }
 * }</pre>
 */
public final class OutpaceClient implements AutoCloseable {
  private interface Step<T> {
    T run() throws IOException;
  }

  private final Path dir;
  private final Connection connection;
  private final Inferences inferences;
  private final Set<String> warnedModels = ConcurrentHashMap.newKeySet();

  private OutpaceClient(Endpoint endpoint) {
    dir = endpoint.dir();
    connection = Connection.open(endpoint);
    inferences = new Inferences(connection);
    try {
      var unused = connection.status();
    } catch (OutpaceException e) {
      connection.close();
      throw e;
    }
  }

  /**
   * {@return a client of the cluster that runs in this folder}
   *
   * @param clusterDir the {@code --dir} of {@code outpace cluster up}
   */
  public static OutpaceClient connect(Path clusterDir) {
    return new OutpaceClient(Endpoint.of(clusterDir));
  }

  /**
   * {@return a client of the cluster at this address}
   *
   * @param address HOST:PORT, or those of several coordinators with commas between them
   * @param credentials a folder with {@code user.token}, and {@code tls.crt} if the address is
   *     beyond loopback; loading and dropping need {@code admin.token}
   */
  public static OutpaceClient connect(String address, Path credentials) {
    return connect(address, credentials, false);
  }

  private static OutpaceClient connect(String address, Path credentials, boolean insecure) {
    List<Address> parsed = typed(() -> Address.parseAll(address));
    return new OutpaceClient(
        new Endpoint(credentials, parsed, new Credentials(credentials), insecure));
  }

  /**
   * {@return a client that goes without TLS, for a cluster started with {@code --insecure}}
   *
   * @param address HOST:PORT, or those of several coordinators with commas between them
   * @param credentials a folder with the tokens
   */
  public static OutpaceClient connectInsecure(String address, Path credentials) {
    return connect(address, credentials, true);
  }

  /**
   * Loads W from memory. Returns once the model is durable and can be served.
   *
   * @param name replaces any model of this name, in one step
   * @param w an array for each row
   * @param options the scheme, storage and field
   */
  public void load(String name, double[][] w, LoadOptions options) {
    load(name, typed(() -> new ArrayRows(w)), options);
  }

  /**
   * Loads W from a file, streaming it. Returns once the model is durable and can be served.
   *
   * @param name replaces any model of this name, in one step
   * @param w a NumPy, safetensors, Matrix Market, CSV or TSV file that holds one matrix
   * @param options the scheme, storage and field
   */
  public void load(String name, Path w, LoadOptions options) {
    load(name, typed(() -> MatrixFiles.open(w)), options);
  }

  /**
   * Loads W row by row. Returns once the model is durable and can be served.
   *
   * @param name replaces any model of this name, in one step
   * @param w read twice, unless the options name the field; and once more for each of several
   *     coordinators that is lost during the load
   * @param options the scheme, storage and field
   */
  public void load(String name, MatrixSource w, LoadOptions options) {
    inferences.remember(
        typed(
            () -> {
              LoadRequest request = options.request();
              Optional<Field> settled = request.settledField();
              Field field =
                  settled.isPresent()
                      ? settled.get()
                      : Loading.fittingField(connection.status(), w, share -> {});
              return Loading.planAndSend(
                  connection,
                  request,
                  w,
                  field,
                  CalibrationFile.readOrDefaults(dir, field.arithmetic()),
                  plan -> connection.load(ModelSpecs.of(name, plan), w, rows -> {}));
            }));
    warnedModels.remove(name);
  }

  /** {@return the models, by name} */
  public List<ModelInfo> models() {
    return connection.list().stream().map(ModelInfo::new).toList();
  }

  /**
   * Removes a model. As with a replacement, a batch that a coordinator has admitted still gets its
   * answer from the old version, and none is admitted once this returns. A request that has more
   * batches to send starts over, so it never mixes two versions.
   *
   * @param name the model's name
   */
  public void drop(String name) {
    connection.drop(name);
  }

  /**
   * {@return W x, with the default options}
   *
   * @param model the model's name
   * @param x one value for each column of W
   */
  public double[] infer(String model, double[] x) {
    return infer(model, x, InferOptions.DEFAULT);
  }

  /**
   * {@return W x}
   *
   * @param model the model's name
   * @param x one value for each column of W
   * @param options the timeout and the decoding site
   */
  public double[] infer(String model, double[] x, InferOptions options) {
    return Inferences.await(run(model, new double[][] {x}, i -> "x", options))[0];
  }

  /**
   * {@return W x for each vector, all from one version of the model}
   *
   * @param model the model's name
   * @param vectors any number of them; they are sent in batches
   * @param options the timeout and the decoding site
   */
  public double[][] inferAll(String model, double[][] vectors, InferOptions options) {
    return Inferences.await(run(model, vectors, i -> "vector " + (i + 1), options));
  }

  /**
   * {@return W x, when it is there} The future fails with an {@link OutpaceException} as its cause.
   *
   * @param model the model's name
   * @param x one value for each column of W; it is copied
   * @param options the timeout and the decoding site
   */
  public CompletableFuture<double[]> inferAsync(String model, double[] x, InferOptions options) {
    return run(model, new double[][] {x.clone()}, i -> "x", options).thenApply(y -> y[0]);
  }

  private CompletableFuture<double[][]> run(
      String model, double[][] vectors, IntFunction<String> vectorName, InferOptions options) {
    Terms terms = Terms.newBuilder().setDecodeAtUser(options.decodeAtUser).build();
    Consumer<String> notices =
        options.notices != null ? options.notices : notice -> warnOnce(model, notice);
    return inferences.run(
        new Inferences.Job(
            model, vectors, vectorName, terms, options.timeout, done -> {}, notices));
  }

  private void warnOnce(String model, String notice) {
    if (warnedModels.add(model)) {
      System.getLogger(OutpaceClient.class.getName())
          .log(System.Logger.Level.WARNING, "Model '" + model + "': " + notice);
    }
  }

  private static <T> T typed(Step<T> step) {
    try {
      return step.run();
    } catch (BadInputException e) {
      throw new OutpaceException(Reason.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      OutpaceException failure = new OutpaceException(Reason.FAILED, IoErrors.describe(e));
      failure.initCause(e);
      throw failure;
    }
  }

  /** Closes the connection. Requests in flight fail. */
  @Override
  public void close() {
    connection.close();
  }
}
