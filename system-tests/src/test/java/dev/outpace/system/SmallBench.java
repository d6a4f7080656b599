package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** A short experiment, for tests of where it runs. */
final class SmallBench {
  private SmallBench() {}

  /** Writes its file, with further lines. */
  static Path write(Path folder, String more) throws IOException {
    return Files.writeString(
        folder.resolve("experiment.yaml"),
        """
        format-version: 1
        rows: 600
        cols: 256
        users: 2
        scheme: replication
        requests: 20
        warm-up: 1s
        """
            + more);
  }

  /** Checks that the results hold a report and this many requests, all answered exactly. */
  static void assertAllExact(Path results, int requests) throws IOException {
    assertThat(results.resolve("report.html")).isNotEmptyFile();
    try (Reader reader = Files.newBufferedReader(results.resolve("requests.csv"))) {
      List<CSVRecord> rows =
          CSVFormat.DEFAULT.builder().setHeader().get().parse(reader).getRecords();
      assertThat(rows).extracting(row -> row.get("status")).hasSize(requests).containsOnly("ok");
      // A difference of two hosts' clocks would be negative, or hours.
      assertThat(rows)
          .allSatisfy(
              row -> assertThat(Double.valueOf(row.get("wall_ms"))).isBetween(0.0, 60_000.0));
    }
  }
}
