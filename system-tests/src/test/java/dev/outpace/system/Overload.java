package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * A program that fills a cluster's nodes with models, and then its coordinator with requests. It
 * fails unless each is either served exactly or refused for lack of memory.
 */
final class Overload {
  private static final LoadOptions COPIES =
      LoadOptions.DEFAULT.withScheme("replication").withStorage(1).withField("int");
  private static final InferOptions PATIENT = InferOptions.DEFAULT.withTimeout(Live.PATIENCE);
  private static final Weights WIDE = new Weights(Field.INT, 2, 200_000, 1);
  private static final Weights TALL = new Weights(Field.INT, 50_000, 2, 2);
  private static final int CALLERS = 24;

  private interface Request {
    void check() throws IOException;
  }

  private Overload() {}

  /** Takes the coordinator's address, the credentials, and the processes' memory limit in MiB. */
  public static void main(String[] arguments) throws Exception {
    Path credentials = Path.of(arguments[1]);
    int limit = Integer.parseInt(arguments[2]);
    try (OutpaceClient client = OutpaceClient.connect(arguments[0], credentials)) {
      client.load("wide", WIDE, COPIES);
      client.load("tall", TALL, COPIES);
      fillNodes(client, limit);
      fillCoordinator(
          new Endpoint(
              credentials, Address.parseAll(arguments[0]), new Credentials(credentials), false),
          limit);
      unlessRefused(() -> assertExact(client, "wide", WIDE, limit / 8));
      unlessRefused(() -> assertExact(client, "tall", TALL, limit / 8));
      assertExact(client, "tall", TALL, 1);
    }
  }

  /** Loads ever smaller models, until not even one of 2 MiB has room. */
  private static void fillNodes(OutpaceClient client, int limit) {
    int loaded = 0;
    for (int mebibytes = limit / 16; mebibytes >= 2; ) {
      try {
        client.load("m" + loaded, new Weights(Field.INT, 256 * mebibytes, 1024, loaded), COPIES);
        loaded++;
      } catch (OutpaceException e) {
        assertThat(e).hasMessageContaining("room");
        mebibytes /= 2;
      }
    }
    assertThat(loaded).as("models that had room").isPositive();
  }

  private static void fillCoordinator(Endpoint endpoint, int limit) throws Exception {
    double[][] x = WIDE.vectors(1);
    double[] y = WIDE.times(x)[0];
    // Even alone, such a call takes most of what a small coordinator has for requests.
    unlessRefused(() -> assertThat(InferRpc.call(endpoint, "wide", x[0])).isEqualTo(y));
    Callable<Void> caller =
        () -> {
          for (int call = 0; call < limit / 64; call++) {
            unlessRefused(() -> assertThat(InferRpc.call(endpoint, "wide", x[0])).isEqualTo(y));
          }
          return null;
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Void> calls : threads.invokeAll(Collections.nCopies(CALLERS, caller))) {
        calls.get();
      }
    } finally {
      threads.shutdown();
    }
    double[] aQuarterOfTheLimit = new double[(limit << 18) / Double.BYTES];
    assertThatThrownBy(() -> InferRpc.call(endpoint, "wide", aQuarterOfTheLimit))
        .hasMessageContaining("RESOURCE_EXHAUSTED");
  }

  private static void unlessRefused(Request request) throws IOException {
    try {
      request.check();
    } catch (StatusRuntimeException | OutpaceException e) {
      assertThat(e.getMessage()).containsAnyOf("The cluster is full", "raise -Xmx");
    }
  }

  private static void assertExact(OutpaceClient client, String name, Weights w, int vectors) {
    double[][] x = w.vectors(vectors);
    assertThat(client.inferAll(name, x, PATIENT)).as(name).isDeepEqualTo(w.times(x));
  }
}
