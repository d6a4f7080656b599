package dev.outpace.benchmarks;

import static dev.outpace.benchmarks.DecoderBenchmark.Arrival.BLOCKS;
import static dev.outpace.benchmarks.DecoderBenchmark.Arrival.GENERATOR_FIRST_DECODABLE;
import static dev.outpace.benchmarks.DecoderBenchmark.Arrival.GENERATOR_OVERHEAD;
import static dev.outpace.benchmarks.DecoderBenchmark.Arrival.LT_FIRST_DECODABLE;
import static dev.outpace.benchmarks.DecoderBenchmark.Arrival.LT_OVERHEAD;
import static dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder.BERLEKAMP_MASSEY;
import static dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder.TRANSFORM;
import static dev.outpace.coding.matrix.Arithmetic.BINARY;
import static dev.outpace.coding.matrix.Arithmetic.PRIME;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.benchmarks.DecoderBenchmark.Arrival;
import dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each benchmark straight after its peer's program, and prints a Markdown table. */
public final class Peers {
  private static final String LINE = "| %-76s | %12s | %9s | %14s | %s |%n";

  /** What a row is compared with. */
  private interface Peer {
    Figure measure(Path programs) throws IOException, InterruptedException, RunnerException;
  }

  /** The group, such as "kernels", selects rows as a part of the name does. */
  private record Row(String group, String name, ChainedOptionsBuilder ours, @Nullable Peer peer) {}

  private record Product(String field, int rows, int cols, String content, int users) {
    String name() {
      return "%s, %d x %d, %s rows, u = %d".formatted(field, rows, cols, content, users);
    }

    ChainedOptionsBuilder options() {
      return benchmark("KernelBenchmark.multiply")
          .param("shard", field + ":" + rows + "x" + cols)
          .param("content", content)
          .param("users", String.valueOf(users));
    }
  }

  private record Figure(double millis, String method) {}

  private Peers() {}

  /**
   * Takes the folder of the peers' programs, and texts between bars, one of which selects each
   * wanted row.
   */
  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    List<Row> rows =
        rows().stream()
            .filter(
                row ->
                    Stream.of(args[1].split("\\|", -1))
                        .anyMatch(text -> row.name().contains(text) || row.group().equals(text)))
            .toList();
    if (rows.isEmpty()) {
      System.err.println(
          "No row's name contains '"
              + args[1]
              + "'; try kernels, 128-bit, decoders, gf2, int, LT or Reed.");
      System.exit(2);
    }
    System.out.printf(
        "Medians on one thread. Java %s, kernel %s.%n%n", Runtime.version(), Kernel.best().name());
    System.out.printf(LINE, "Work", "Outpace (ms)", "Peer (ms)", "Peer / Outpace", "Peer's best");
    System.out.printf(LINE, "---", "---:", "---:", "---:", "---");
    for (Row row : rows) {
      if (row.peer() == null) {
        System.out.printf(LINE, row.name(), show(measure(row.ours())), "", "", "");
      } else {
        Figure peer = row.peer().measure(Path.of(args[0]));
        double ours = measure(row.ours());
        String ratio = String.format(Locale.ROOT, "%.2f", peer.millis() / ours);
        System.out.printf(LINE, row.name(), show(ours), show(peer.millis()), ratio, peer.method());
      }
    }
    double load = ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
    System.out.printf(
        Locale.ROOT,
        "%nLoad average %.1f; well above 1, other programs disturbed the run.%n",
        load);
  }

  private static List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int users : new int[] {1, 10, 64, 1024}) {
      rows.add(kernel(new Product("gf2", 6000, 10_000, "coded", users), "m4ri"));
    }
    for (String content : List.of("source", "coded")) {
      rows.add(kernel(new Product("int", 6000, 4096, content, 10), "openblas"));
      for (int users : new int[] {1, 4, 10, 16}) {
        rows.add(kernel(new Product("real", 24_000, 1024, content, users), "openblas"));
      }
    }
    rows.add(narrowVectors(new Product("gf2", 6000, 10_000, "coded", 10)));
    rows.add(narrowVectors(new Product("real", 6000, 1024, "source", 10)));
    rows.add(narrowVectors(new Product("real", 6000, 1024, "coded", 10)));
    for (Arithmetic field : Arithmetic.values()) {
      rows.add(generator("12,000 products", field, GENERATOR_OVERHEAD, LT_OVERHEAD));
      rows.add(generator("first full rank", field, GENERATOR_FIRST_DECODABLE, LT_FIRST_DECODABLE));
    }
    rows.add(
        new Row("decoders", "Blocks, 50 of 150, GF(2), u = 10", decoding(BLOCKS, BINARY), null));
    rows.add(
        new Row("decoders", "Blocks, 50 of 150, GF(p), u = 10", decoding(BLOCKS, PRIME), null));
    rows.add(
        new Row(
            "decoders",
            "Repeat-accumulate without one node of five against LT, GF(p), u = 10",
            benchmark("AccumulateBenchmark.decode").param("missing", "2000"),
            programs -> new Figure(measure(decoding(LT_OVERHEAD, PRIME)), "Outpace's LT code")));
    for (int errors : new int[] {0, 10, 312}) {
      rows.add(reedSolomon(BERLEKAMP_MASSEY, BINARY, errors));
    }
    rows.add(reedSolomon(BERLEKAMP_MASSEY, PRIME, 0));
    rows.add(reedSolomon(TRANSFORM, BINARY, 0));
    rows.add(reedSolomon(TRANSFORM, PRIME, 0));
    return rows;
  }

  private static Row kernel(Product product, String peer) {
    String command = "%s %d %d %d".formatted(peer, product.rows(), product.cols(), product.users());
    return new Row(
        "kernels", product.name(), product.options(), programs -> runPeer(programs, command));
  }

  /** The width that ARM has, against the kernel that needs no vectors. */
  private static Row narrowVectors(Product product) {
    return new Row(
        "128-bit",
        product.name() + ", 128 bits",
        product.options().jvmArgsAppend("-XX:MaxVectorSize=16"),
        programs ->
            new Figure(
                measure(
                    product
                        .options()
                        .param("kernel", "plain")
                        .jvmArgsAppend("-XX:MaxVectorSize=16")),
                "Outpace's plain kernel"));
  }

  /** A code given as data has our own LT code for its peer. */
  private static Row generator(String from, Arithmetic field, Arrival generator, Arrival lt) {
    return new Row(
        "decoders",
        "Generator 30,000 x 10,000 against LT, %s, %s, u = 10".formatted(from, name(field)),
        decoding(generator, field),
        programs -> new Figure(measure(decoding(lt, field)), "Outpace's LT code"));
  }

  /** libfec is the peer only of the same algorithm, in a binary field, on as many codewords. */
  private static Row reedSolomon(ReedSolomonDecoder decoder, Arithmetic field, int errors) {
    int erasures = 1250 - 2 * errors;
    Peer libfec = programs -> runPeer(programs, "fec 10 " + erasures);
    return new Row(
        "decoders",
        "Reed-Solomon, %s, %d erasures, %d errors, %s, u = 10"
            .formatted(decoder.label(), erasures, errors, name(field)),
        benchmark("ReedSolomonBenchmark.decode")
            .param("decoder", decoder.name())
            .param("arithmetic", field.name())
            .param("errors", String.valueOf(errors)),
        decoder == BERLEKAMP_MASSEY && field == BINARY ? libfec : null);
  }

  private static String name(Arithmetic field) {
    return field == BINARY ? "GF(2)" : "GF(p)";
  }

  private static ChainedOptionsBuilder decoding(Arrival arrival, Arithmetic field) {
    return benchmark("DecoderBenchmark.decode")
        .param("arrival", arrival.name())
        .param("arithmetic", field.name());
  }

  private static ChainedOptionsBuilder benchmark(String name) {
    return new OptionsBuilder().include(name).verbosity(VerboseMode.SILENT).shouldFailOnError(true);
  }

  private static double measure(ChainedOptionsBuilder options) throws RunnerException {
    if (System.getenv("PEERS_QUICK") != null) {
      options.measurementIterations(1).measurementTime(TimeValue.milliseconds(500));
    }
    Runner runner = new Runner(options.build());
    return runner.runSingle().getPrimaryResult().getStatistics().getPercentile(50);
  }

  private static Figure runPeer(Path folder, String command)
      throws IOException, InterruptedException {
    String[] words = command.split(" ", -1);
    words[0] = folder.resolve(words[0]).toString();
    Process peer = new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String[] answer = new String(peer.getInputStream().readAllBytes(), UTF_8).strip().split(" ", 2);
    if (peer.waitFor() != 0) {
      throw new IOException("'" + command + "' failed");
    }
    return new Figure(Double.parseDouble(answer[0]), answer[1]);
  }

  private static String show(double millis) {
    return String.format(Locale.ROOT, millis < 10 ? "%.3f" : "%.1f", millis);
  }
}
