package dev.outpace.lab.chart;

import java.util.List;

/**
 * How a chart is laid out in print. Lengths are points, of which an inch has 72.
 *
 * @param width of the whole chart
 */
record Sheet(Chart chart, double width) {
  static final float TEXT_SIZE = 8;

  /** The width of a typical character at that size. */
  static final double CHARACTER = 4.7;

  static final double SLANT_DEGREES = 30;
  static final double LINE_WIDTH = 0.9;

  /** The share of its row that a bar fills. */
  static final double BAR = 0.7;

  private static final double LEAST_PANEL = 200;

  /** How many panels stand side by side. */
  int columns() {
    return Math.max(1, Math.min(chart.panels().size(), (int) (width / LEAST_PANEL)));
  }

  double panelWidth() {
    return width / columns();
  }

  /** Of the area within the axes. */
  double plotHeight() {
    int rows = chart.y().categories().size();
    return rows == 0
        ? Math.min(0.56 * panelWidth(), 180)
        : Math.min(Math.max(11 * rows, Math.min(20 * rows, 100)), 330);
  }

  /** Whether the names along the foot would touch if they were level. */
  boolean slanted() {
    Axis x = chart.x();
    return !x.categories().isEmpty() && longest(x) * x.ticks().size() > 0.8 * panelWidth();
  }

  /** The room below the axis that slanted names need. */
  double slantHeight() {
    return slanted() ? longest(chart.x()) * Math.sin(Math.toRadians(SLANT_DEGREES)) : 0;
  }

  /** The room to the left of the axis that the first slanted name needs. */
  double slantWidth() {
    return slanted() ? CHARACTER * tickTexts(chart.x()).get(0).length() * 0.85 : 0;
  }

  /** The width of the longest text at a tick. */
  private double longest(Axis axis) {
    return CHARACTER * tickTexts(axis).stream().mapToInt(String::length).max().orElse(0);
  }

  List<String> tickTexts(Axis axis) {
    return axis.ticks().stream().map(tick -> within(axis.text(tick), panelWidth() / 2)).toList();
  }

  /** A text that has a line of a panel to itself. */
  String line(String text) {
    return within(text, panelWidth() - 30);
  }

  /** Replaces the middle of a text that is too long by an ellipsis. */
  private static String within(String text, double room) {
    int[] points = text.codePoints().toArray();
    int half = (int) (room / CHARACTER / 2);
    return points.length <= 2 * half + 1
        ? text
        : new String(points, 0, half - 1) + "…" + new String(points, points.length - half, half);
  }
}
