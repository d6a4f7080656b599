package dev.outpace.lab.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.experiment.InputFiles;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The points that an earlier run finished, under the numbers that they have in the experiment that
 * resumes it. That experiment may have more points, but must have all of these.
 *
 * @param started when the earlier run did; null if there is none
 * @param points by {@link RunRecord.Point#id}
 */
record EarlierPoints(
    @Nullable String started, Map<String, RunRecord.Point> points, List<Row> rows) {
  static final EarlierPoints NONE = new EarlierPoints(null, Map.of(), List.of());

  static EarlierPoints in(
      ResultFolder folder, List<Trial> trials, InputFiles inputs, boolean simulated)
      throws IOException {
    RunRecord run = folder.readRun();
    checkOrigin(folder, run, simulated);
    Map<String, Queue<Trial>> open = new HashMap<>();
    for (Trial trial : trials) {
      open.computeIfAbsent(inputs.fingerprint(trial), unused -> new ArrayDeque<>()).add(trial);
    }
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, RunRecord.Point> points = new LinkedHashMap<>();
    for (RunRecord.Point point : run.points()) {
      if (point.models() == null) {
        continue;
      }
      Trial same = open.getOrDefault(run.fingerprints().get(point.id()), new ArrayDeque<>()).poll();
      if (same == null) {
        throw refusal(
            folder,
            "its point %d is not in this experiment, where %s"
                .formatted(point.point(), difference(point, trials)));
      }
      numbers.put(point.id(), same.point());
      ObjectNode renumbered = ResultFolder.JSON.valueToTree(point);
      renumbered
          .put("point", same.point())
          .set("settings", ResultFolder.JSON.valueToTree(same.settings()));
      points.put(id(same), ResultFolder.JSON.treeToValue(renumbered, RunRecord.Point.class));
    }
    List<Row> rows = new ArrayList<>();
    for (Row row : folder.readRows()) {
      Integer number = numbers.get(RunRecord.Point.id(row.point(), row.seed()));
      if (number != null) {
        rows.add(row.atPoint(number));
      }
    }
    return new EarlierPoints(run.started(), points, rows);
  }

  /** Results name one machine and one release, and must be true of all their points. */
  private static void checkOrigin(ResultFolder folder, RunRecord run, boolean simulated)
      throws IOException {
    RunRecord.Machine here = Journal.machine();
    if (run.simulated() != simulated) {
      throw refusal(
          folder, "'outpace %s' wrote it".formatted(run.simulated() ? "simulate" : "bench"));
    } else if (run.fingerprints().isEmpty() || !run.machine().version().equals(here.version())) {
      throw refusal(folder, "another version of Outpace wrote it, " + run.machine().version());
    } else if (!simulated && !run.machine().equals(here)) {
      RunRecord.Machine there = run.machine();
      throw refusal(
          folder,
          "it was measured on another machine, with %d cores, %s and %s"
              .formatted(there.cores(), there.os(), there.jdk()));
    }
  }

  /** From the trial that is most like it. */
  private static String difference(RunRecord.Point point, List<Trial> trials) {
    return trials.stream()
        .map(trial -> differences(point.settings(), trial.settings()))
        .min(Comparator.comparingInt(List::size))
        .filter(differences -> !differences.isEmpty())
        .map(differences -> String.join(" and ", differences))
        .orElse("the files or the faults have changed");
  }

  private static List<String> differences(Map<String, String> then, Map<String, String> now) {
    return Stream.concat(then.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(then.get(key), now.get(key)))
        .map(
            key ->
                "%s is %s and not %s"
                    .formatted(
                        key, now.getOrDefault(key, "unset"), then.getOrDefault(key, "unset")))
        .toList();
  }

  private static BadInputException refusal(ResultFolder folder, String cause) {
    return new BadInputException(
        "%s cannot be resumed: %s. Repeat the command that began it, or choose another --out."
            .formatted(folder.path(), cause));
  }

  static String id(Trial trial) {
    return RunRecord.Point.id(trial.point(), Long.toString(trial.seed()));
  }

  boolean has(Trial trial) {
    return points.containsKey(id(trial));
  }
}
