package dev.outpace.lab.chart;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Points that are drawn alike. Without points, it is only an entry of the legend.
 *
 * @param source where its values come from, such as {@code measured}, {@code model} or {@code
 *     bound}
 */
public record Series(String name, String source, Form form, Style style, List<Point> points) {

  /** How the points are drawn. */
  public enum Form {
    /** A line, markers or both, as the style has them. */
    CURVE,
    /** A cloud of small markers. */
    DOTS,
    /** For each point a bar in row y, from its start to x. */
    BARS,
    /** For each point a vertical line at x. */
    RULES
  }

  /**
   * One value.
   *
   * @param error half the length of its error bar
   * @param start where its bar begins
   * @param label written on its bar or along its rule
   * @param hollow whether its marker is left unfilled
   */
  public record Point(
      double x,
      double y,
      @JsonInclude(Include.NON_NULL) @Nullable Double error,
      @JsonInclude(Include.NON_DEFAULT) double start,
      @JsonInclude(Include.NON_EMPTY) String label,
      @JsonInclude(Include.NON_DEFAULT) boolean hollow) {

    public static Point at(double x, double y) {
      return new Point(x, y, null, 0, "", false);
    }

    public static Point bar(int row, double start, double end, String label) {
      return new Point(end, row, null, start, label, false);
    }

    public static Point rule(double x, String label) {
      return new Point(x, 0, null, 0, label, false);
    }

    public double top() {
      return error == null ? y : y + error;
    }

    public double bottom() {
      return error == null ? y : y - error;
    }
  }
}
