package dev.outpace.lab.run;

import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Installation;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.ExperimentCopy;
import dev.outpace.lab.experiment.InputFiles;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Sweep;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the raw results on disk up to date, so that a report can be made even after kill -9. It
 * touches the folder only once a point is about to be measured.
 */
final class Journal implements Closeable {
  private final ResultFolder folder;
  private final String title;
  private final String seed;
  private final RequestsCsv format;
  private final RunRecord.Machine machine = machine();
  private final String started;
  private final ExperimentCopy copy;
  private final EarlierPoints earlier;
  private final boolean simulated;
  private final List<String> swept;
  private final List<RunRecord.Sweep> sweeps = new ArrayList<>();
  private final Map<String, String> fingerprints = new LinkedHashMap<>();
  private final Map<String, RunRecord.Point> points = new HashMap<>();
  private List<String> copies = List.of();
  private volatile @Nullable OutputStream rows;

  Journal(
      ResultFolder folder,
      Experiment experiment,
      List<Trial> trials,
      InputFiles inputs,
      ExperimentCopy copy,
      EarlierPoints earlier,
      boolean simulated)
      throws IOException {
    this.folder = folder;
    this.title = experiment.title();
    this.seed = Long.toString(trials.get(0).seed());
    this.format =
        new RequestsCsv(trials.stream().mapToInt(t -> t.setting().edges()).max().orElseThrow());
    this.started =
        Objects.requireNonNullElse(
            earlier.started(), Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    this.copy = copy;
    this.earlier = earlier;
    this.simulated = simulated;
    this.swept = keys(experiment.swept());
    Iterator<List<Integer>> numbers = experiment.pointNumbers().iterator();
    for (Sweep sweep : swept.isEmpty() ? List.<Sweep>of() : experiment.sweeps()) {
      sweeps.add(new RunRecord.Sweep(sweep.name(), keys(sweep.varied()), numbers.next()));
    }
    trials.forEach(trial -> fingerprints.put(EarlierPoints.id(trial), inputs.fingerprint(trial)));
    points.putAll(earlier.points());
  }

  private static List<String> keys(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::key).toList();
  }

  static RunRecord.Machine machine() throws IOException {
    return new RunRecord.Machine(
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
    points.put(point.id(), point);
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

  private OutputStream begin() throws IOException {
    copies = copy.write(earlierCopies());
    return earlier.started() == null ? folder.begin(format) : folder.resume(format, earlier.rows());
  }

  private List<String> earlierCopies() throws IOException {
    try {
      return folder.readRun().inputs();
    } catch (BadInputException noneOrDamaged) {
      return List.of();
    }
  }

  synchronized void end(String ending) throws IOException {
    if (rows == null) {
      rows = begin();
    }
    folder.write(
        new RunRecord(
            RunRecord.FORMAT_VERSION,
            title,
            started,
            seed,
            ending,
            machine,
            swept,
            fingerprints.keySet().stream().filter(points::containsKey).map(points::get).toList(),
            simulated,
            sweeps,
            copies,
            fingerprints));
  }

  @Override
  public void close() throws IOException {
    OutputStream out = rows;
    if (out != null) {
      out.close();
    }
  }
}
