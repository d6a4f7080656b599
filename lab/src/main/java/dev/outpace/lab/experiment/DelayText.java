package dev.outpace.lab.experiment;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.TraceFiles;
import dev.outpace.client.files.table.DelayTrace;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.deploy.TraceFile;
import dev.outpace.runtime.NodeNames;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * Reads values of {@code --delay}: what {@link Delays#parse} reads, or a {@link TraceFile}. Of a
 * trace it says which of its columns became which nodes.
 */
public final class DelayText {
  private final ReadOptions options;
  private final Consumer<String> notices;
  private final Set<String> said = new HashSet<>();
  private final Map<Path, DelayTrace> traces = new HashMap<>();
  private final Map<TraceFile, Delays> scaled = new HashMap<>();

  public DelayText(ReadOptions options, Consumer<String> notices) {
    this.options = options;
    this.notices = notices;
  }

  /** The delays for this many nodes. */
  public Delays parse(String spec, int edges) throws IOException {
    Optional<TraceFile> named = TraceFile.in(spec);
    if (named.isEmpty()) {
      return Delays.parse(spec);
    }
    TraceFile file = named.get();
    DelayTrace trace = traces.get(file.file());
    if (trace == null) {
      trace = TraceFiles.read(file.file(), options);
      traces.put(file.file(), trace);
    }
    check(file.file(), trace, edges);
    trace.notices().forEach(this::say);
    double factor = factor(file, trace);
    double[][] millis = trace.millis();
    Delays delays = scaled.computeIfAbsent(file, unused -> Delays.trace(millis, factor));
    say(nodes(file.file(), trace, factor, edges));
    return delays;
  }

  private static void check(Path file, DelayTrace trace, int edges) {
    List<String> sources = trace.sources();
    if (sources.size() < edges) {
      throw new BadInputException(
          "%s has delays for %d nodes, from %s to %s, but there are %d edge nodes; use fewer nodes, or list a column for each in --trace-columns."
              .formatted(
                  file, sources.size(), sources.get(0), sources.get(sources.size() - 1), edges));
    }
    if (!trace.vouched() && edges > 1 && trace.millis().length == edges && sources.size() > edges) {
      throw new BadInputException(
          "%s has %d rows and %d columns, so it could have a row for each node; transpose it if so, or give --trace-columns 1-%d."
              .formatted(file, edges, sources.size(), edges));
    }
  }

  /**
   * A scale such as 1000 on a file in seconds is there to convert it, which is done already. One
   * that is nearer to the unit than to 1 is taken to be of that kind.
   */
  private double factor(TraceFile file, DelayTrace trace) {
    double beyondUnit = file.factor() / trace.headingUnit();
    if (Math.abs(Math.log(beyondUnit)) < Math.abs(Math.log(file.factor()))) {
      say(
          "%s: took the scale %s to include the unit in the headings."
              .formatted(file.file(), file.scale()));
      return beyondUnit;
    }
    return file.factor();
  }

  private static String nodes(Path file, DelayTrace trace, double factor, int edges) {
    int unused = trace.sources().size() - edges;
    StringJoiner nodes =
        new StringJoiner(
            "; ",
            "%s has %d requests: ".formatted(file, trace.millis().length),
            unused == 0 ? "." : "; %d more left unused.".formatted(unused));
    for (int node = 0; node < edges; node++) {
      int column = node;
      double mean =
          factor
              * Arrays.stream(trace.millis())
                  .mapToDouble(row -> row[column])
                  .average()
                  .orElseThrow();
      nodes.add(
          "%s is %s, mean %s ms"
              .formatted(
                  NodeNames.of(node),
                  trace.sources().get(node),
                  BigDecimal.valueOf(mean)
                      .round(new MathContext(4))
                      .stripTrailingZeros()
                      .toPlainString()));
    }
    return nodes.toString();
  }

  private void say(String sentence) {
    if (said.add(sentence)) {
      notices.accept(sentence);
    }
  }
}
