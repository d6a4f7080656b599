import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/**
 * Scores three films for two viewers. With a cluster up, run it from the package's folder:
 *
 * <pre>java -cp 'lib/*' examples/java/Recommend.java .outpace</pre>
 */
final class Recommend {
  private Recommend() {}

  public static void main(String[] args) {
    // A row for each film: how much action, comedy and drama it has.
    double[][] films = {{5, 1, 0}, {0, 4, 1}, {1, 0, 5}};
    try (OutpaceClient client = OutpaceClient.connect(Path.of(args[0]))) {
      client.load("films", films, LoadOptions.DEFAULT.withScheme("replication").withField("int"));

      InferOptions patience = InferOptions.DEFAULT.withTimeout(Duration.ofSeconds(20));
      CompletableFuture<double[]> second =
          client.inferAsync("films", new double[] {-1, 0, 2}, patience);
      double[] first = client.infer("films", new double[] {2, 1, 0}, patience);

      System.out.println(Arrays.toString(first));
      System.out.println(Arrays.toString(second.join()));
    } catch (OutpaceException e) {
      System.err.println(e.reason() + ": " + e.getMessage());
      System.exit(1);
    }
  }
}
