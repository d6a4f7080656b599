package dev.outpace.lab.chart;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a series looks.
 *
 * @param colour as {@code #rrggbb}
 * @param dash lengths in points that are drawn and skipped in turn; empty for a solid line, and
 *     null for none
 */
public record Style(String colour, @Nullable List<Double> dash, @Nullable Marker marker) {
  public static final String BLACK = "#000000";
  public static final List<Double> SOLID = List.of();

  /** For what the curves are held against, such as a bound. No curve looks like it. */
  public static final Style REFERENCE = new Style(BLACK, List.of(1.0, 1.5), null);

  /** Mostly Okabe and Ito's, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#7a5195", "#e69f00", "#56b4e9", "#8c6d31");

  private static final List<List<Double>> DASHES =
      List.of(
          SOLID,
          List.of(5.0, 2.0),
          List.of(5.0, 1.5, 1.0, 1.5),
          List.of(2.5, 2.0),
          List.of(9.0, 2.5),
          List.of(5.0, 1.5, 1.0, 1.5, 1.0, 1.5));

  /** The shape at a point. */
  public enum Marker {
    CIRCLE,
    SQUARE,
    TRIANGLE,
    DIAMOND,
    DOWN,
    LEFT,
    RIGHT
  }

  /** The style of a chart's nth curve. The first 42 differ in their dashes or markers alone. */
  public static Style ofCurve(int index) {
    return new Style(
        COLOURS.get(index % COLOURS.size()),
        DASHES.get(index % DASHES.size()),
        Marker.values()[index % Marker.values().length]);
  }

  public Style lineOnly() {
    return new Style(colour, dash, null);
  }

  public Style markerOnly() {
    return new Style(colour, null, marker);
  }

  Style or(Style other) {
    return new Style(
        colour, dash == null ? other.dash : dash, marker == null ? other.marker : marker);
  }
}
