import dev.outpace.client.InferOptions;
import dev.outpace.client.OutpaceClient;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Prints the median milliseconds of a warm call. Arguments: folder, model, vectors, calls. */
final class WarmCall {
  private WarmCall() {}

  public static void main(String[] args) {
    String model = args[1];
    double[] millis = new double[Integer.parseInt(args[3])];
    try (OutpaceClient client = OutpaceClient.connect(Path.of(args[0]))) {
      int cols =
          client.models().stream().filter(m -> m.name().equals(model)).findAny().get().cols();
      Random random = new Random(1);
      double[][] x = new double[Integer.parseInt(args[2])][];
      Arrays.setAll(x, vector -> random.doubles(cols, -1, 1).toArray());
      // The first two thirds of the calls are overwritten, and only warm the processes up.
      for (int call = 0; call < 3 * millis.length; call++) {
        long start = System.nanoTime();
        client.inferAll(model, x, InferOptions.DEFAULT);
        millis[call % millis.length] = (System.nanoTime() - start) / 1e6;
      }
    }
    Arrays.sort(millis);
    System.out.println(millis[millis.length / 2]);
  }
}
