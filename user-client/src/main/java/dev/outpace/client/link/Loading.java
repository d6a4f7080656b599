package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.v1.ClusterStatus;
import java.io.IOException;
import java.util.List;

/** The choices that come before a load, when the user has left them open. */
public final class Loading {
  private Loading() {}

  /** The first field, from {@code least} on, that holds every value. */
  public static Field narrowestField(MatrixSource matrix, Field least) throws IOException {
    Field[] field = {least};
    matrix.read(
        (row, values) -> {
          Field needed = Field.narrowest(values);
          field[0] = needed.compareTo(field[0]) > 0 ? needed : field[0];
          return field[0] != Field.REAL;
        });
    return field[0];
  }

  /** What to plan for: this W on this cluster. */
  public static Setting setting(ClusterStatus cluster, MatrixSource w, Field field) {
    Setting setting =
        Setting.PAPER
            .withRows(w.rows())
            .withCols(w.cols())
            .withEdges(cluster.getSize())
            .withUsers(cluster.getBatchVectors())
            .withArithmetic(field.arithmetic())
            .withDelays(straggling(cluster.getDelay()))
            .withLinks(links(cluster));
    return cluster.getPaced() ? setting : setting.withoutDownlink();
  }

  /** The links that the cluster emulates. Real ones are unknown, and taken to cost nothing. */
  private static List<Link> links(ClusterStatus cluster) {
    String spec = cluster.getLink();
    return spec.isEmpty() || spec.equals(Link.IDEAL.spec())
        ? List.of()
        : Link.parseAll(spec, cluster.getSize());
  }

  /**
   * Nodes straggle even if nothing is injected, so the paper's delays stand in for unknown ones.
   */
  private static Delays straggling(String spec) {
    try {
      return spec.equals(Delays.none().spec()) ? Setting.PAPER.delays() : Delays.parse(spec);
    } catch (BadInputException trace) {
      return Setting.PAPER.delays();
    }
  }
}
