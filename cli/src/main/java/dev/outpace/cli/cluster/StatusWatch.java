package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.client.OutpaceException;
import dev.outpace.deploy.Cluster;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Shows a cluster's status again each second: in place on a terminal, and otherwise below. */
final class StatusWatch {
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final String HOME = "\033[H";
  private static final String ERASE_REST_OF_LINE = "\033[K";
  private static final String ERASE_BELOW = "\033[J";

  private final Endpoint endpoint;
  private final boolean json;
  private final boolean inPlace = Boolean.getBoolean("outpace.screen");

  StatusWatch(Endpoint endpoint, boolean json) {
    this.endpoint = endpoint;
    this.json = json;
  }

  /**
   * Runs until nobody reads the output. Only the first look may fail, as it would without watching.
   * After that an outage is one of the things to be watched.
   */
  void run() throws IOException, InterruptedException {
    long due = System.nanoTime() + PERIOD_NANOS;
    look();
    while (!System.out.checkError()) {
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      due = System.nanoTime() + PERIOD_NANOS;
      try {
        look();
      } catch (IOException e) {
        showOutage(IoErrors.describe(e));
      } catch (OutpaceException e) {
        showOutage(String.valueOf(e.getMessage()));
      }
    }
  }

  /** The folder is read anew, since the cluster may have been resized or started again. */
  private void look() throws IOException {
    List<String> notices = new ArrayList<>();
    ClusterView view;
    try (Cluster cluster = Cluster.at(endpoint)) {
      view = ClusterView.of(cluster, notices::add);
    }
    if (json) {
      notices.forEach(Console::notice);
      Console.jsonLine(view);
      return;
    }
    List<String> lines = new ArrayList<>(view.lines(false));
    lines.addAll(notices);
    List<String> late = view.mostlyLate();
    draw(lines, "Mostly late: " + (late.isEmpty() ? "none" : String.join(", ", late)) + ".");
  }

  private void showOutage(String cause) {
    if (json) {
      Console.error(cause);
    } else {
      draw(List.of(), cause);
    }
  }

  /** The summary comes last, where it stays in sight however long the table is. */
  private void draw(List<String> table, String summary) {
    List<String> lines = new ArrayList<>(table);
    lines.add(
        LocalTime.now(ZoneId.systemDefault()).format(DateTimeFormatter.ofPattern("HH:mm:ss"))
            + "  "
            + summary);
    String end = inPlace ? ERASE_REST_OF_LINE + "\n" : "\n";
    String frame = String.join(end, lines) + end;
    System.out.print(inPlace ? HOME + frame + ERASE_BELOW : frame + "\n");
  }
}
