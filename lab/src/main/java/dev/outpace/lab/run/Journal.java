package dev.outpace.lab.run;

import dev.outpace.deploy.Installation;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.RequestsCsv;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the raw results on disk up to date, so that a report can be made even after kill -9. It
 * touches the folder only once a point is about to be measured.
 */
final class Journal implements Closeable {
  private final ResultFolder folder;
  private final Experiment experiment;
  private final String seed;
  private final RequestsCsv format;
  private final RunRecord.Machine machine;
  private final String started = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  private final Map<List<Object>, RunRecord.Point> points = new LinkedHashMap<>();
  private volatile @Nullable OutputStream rows;

  Journal(ResultFolder folder, Experiment experiment, List<Trial> trials) throws IOException {
    this.folder = folder;
    this.experiment = experiment;
    this.seed = Long.toString(trials.get(0).seed());
    this.format =
        new RequestsCsv(trials.stream().mapToInt(t -> t.setting().edges()).max().orElseThrow());
    this.machine =
        new RunRecord.Machine(
            Installation.version(),
            System.getProperty("java.vendor") + " " + Runtime.version(),
            System.getProperty("os.name") + " " + System.getProperty("os.arch"),
            Runtime.getRuntime().availableProcessors());
  }

  boolean begun() {
    return rows != null;
  }

  /** Records a point, or what has since become known of it. */
  synchronized void put(RunRecord.Point point) throws IOException {
    if (rows == null) {
      rows = folder.begin(format);
    }
    points.put(List.of(point.point(), point.seed()), point);
    end("It was killed, or is still running.");
  }

  /** Formats the row either way, so that warm-up reaches this code too. */
  void add(Row row, boolean counted) throws IOException {
    byte[] line = format.line(row).getBytes(StandardCharsets.UTF_8);
    OutputStream out = rows;
    if (counted && out != null) {
      out.write(line);
    }
  }

  synchronized void end(String ending) throws IOException {
    folder.write(
        new RunRecord(
            RunRecord.FORMAT_VERSION,
            experiment.title(),
            started,
            seed,
            ending,
            machine,
            experiment.swept().stream().map(Parameter::key).toList(),
            List.copyOf(points.values())));
  }

  @Override
  public void close() throws IOException {
    OutputStream out = rows;
    if (out != null) {
      out.close();
    }
  }
}
