package dev.outpace.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.benchmarks.DecoderBenchmark.Arrival;
import dev.outpace.coding.matrix.Kernel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each benchmark straight after its peer's program, and prints a Markdown table. */
public final class Peers {
  private static final String LINE = "| %-52s | %12s | %9s | %14s | %s |%n";

  /** The peer is a program and its arguments, or empty where Debian has none. */
  private record Row(String name, ChainedOptionsBuilder ours, String peer) {}

  private record Figure(double millis, String method) {}

  private Peers() {}

  /** Takes the folder of the peers' programs, and text that the wanted rows' names contain. */
  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    List<Row> rows = rows().stream().filter(row -> row.name().contains(args[1])).toList();
    if (rows.isEmpty()) {
      System.err.println("No row's name contains '" + args[1] + "'; try gf2, int, LT or Reed.");
      System.exit(2);
    }
    System.out.printf(
        "Medians on one thread. Java %s, kernel %s.%n%n", Runtime.version(), Kernel.best().name());
    System.out.printf(LINE, "Work", "Outpace (ms)", "Peer (ms)", "Peer / Outpace", "Peer's best");
    System.out.printf(LINE, "---", "---:", "---:", "---:", "---");
    for (Row row : rows) {
      if (row.peer().isEmpty()) {
        System.out.printf(LINE, row.name(), show(measure(row.ours())), "", "", "");
      } else {
        Figure peer = runPeer(Path.of(args[0]), row.peer());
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
      rows.add(kernel("gf2", 10_000, users, "m4ri"));
    }
    rows.add(kernel("int", 4096, 10, "openblas"));
    rows.add(kernel("real", 4096, 10, "openblas"));
    rows.add(decoder("LT from 12,000 products", Arrival.LT_OVERHEAD, ""));
    rows.add(decoder("LT at the first decodable point", Arrival.LT_FIRST_DECODABLE, ""));
    rows.add(decoder("Blocks, 50 of 150", Arrival.BLOCKS, ""));
    rows.add(
        decoder("Reed-Solomon [1875, 625], 1250 erasures", Arrival.REED_SOLOMON, "fec 10 1250"));
    rows.add(
        decoder(
            "Reed-Solomon, 1230 erasures and 1 error",
            Arrival.REED_SOLOMON_WITH_ERROR,
            "fec 10 1230"));
    return rows;
  }

  private static Row kernel(String field, int cols, int users, String peer) {
    return new Row(
        "%s, 6000 x %s, u = %s".formatted(field, cols, users),
        benchmark("KernelBenchmark.multiply")
            .param("shard", field + ":6000x" + cols)
            .param("users", String.valueOf(users)),
        peer + " 6000 " + cols + " " + users);
  }

  private static Row decoder(String name, Arrival arrival, String peer) {
    return new Row(
        name + ", u = 10",
        benchmark("DecoderBenchmark.decode")
            .param("arrival", arrival.name())
            .param("arithmetic", "BINARY"),
        peer);
  }

  private static ChainedOptionsBuilder benchmark(String name) {
    return new OptionsBuilder().include(name).verbosity(VerboseMode.SILENT).shouldFailOnError(true);
  }

  private static double measure(ChainedOptionsBuilder options) throws RunnerException {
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
