package dev.outpace.lab.figures;

import java.util.List;
import java.util.Locale;

/**
 * Panels of curves side by side, as SVG. Java's chart libraries measure text with AWT fonts, which
 * the headless runtimes that Outpace runs on do not have.
 *
 * @param highest where the vertical axis ends; curves are cut off there
 */
record LineChart(String across, String up, double highest) {
  private static final int LEFT = 60;
  private static final int TOP = 36;
  private static final int WIDTH = 400;
  private static final int HEIGHT = 300;
  private static final int GAP = 70;
  private static final int GRID_LINES = 5;

  /** Okabe and Ito's colours, which stay apart for the colour-blind. */
  private static final List<String> COLOURS =
      List.of("#d55e00", "#0072b2", "#cc79a7", "#009e73", "#e69f00", "#000000", "#888888");

  /**
   * One line.
   *
   * @param reference whether it is dashed and has no markers
   */
  record Curve(String name, boolean reference, List<Double> values) {}

  /** Curves over evenly spaced places. All panels have the same curves in the same order. */
  record Panel(String title, List<Integer> places, List<Curve> curves) {}

  String svg(List<Panel> panels) {
    int width = LEFT + panels.size() * (WIDTH + GAP) - GAP / 2;
    int height = TOP + HEIGHT + 90;
    StringBuilder svg = new StringBuilder();
    add(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d'"
            + " font-family='sans-serif' font-size='12' text-anchor='middle' role='img'>",
        width,
        height,
        width,
        height);
    add(svg, "<title>%s against %s</title>", escaped(up), escaped(across));
    add(svg, "<rect width='100%%' height='100%%' fill='white'/>");
    add(
        svg,
        "<clipPath id='plot'><rect x='-5' width='%d' height='%d'/></clipPath>",
        WIDTH + 10,
        HEIGHT);
    add(
        svg,
        "<text transform='translate(18 %d) rotate(-90)'>%s</text>",
        TOP + HEIGHT / 2,
        escaped(up));
    for (int i = 0; i < panels.size(); i++) {
      add(svg, "<g transform='translate(%d %d)'>", LEFT + i * (WIDTH + GAP), TOP);
      axes(svg, panels.get(i));
      curves(svg, panels.get(i).curves());
      add(svg, "</g>");
    }
    legend(svg, panels.get(0).curves(), width - LEFT, height - 18);
    add(svg, "</svg>");
    return svg.toString();
  }

  private void axes(StringBuilder svg, Panel panel) {
    add(
        svg,
        "<text x='%d' y='-14' font-weight='bold'>%s</text>",
        WIDTH / 2,
        escaped(panel.title()));
    for (int line = 0; line <= GRID_LINES; line++) {
      double value = highest * line / GRID_LINES;
      add(svg, "<path d='M0 %.1fH%d' stroke='#e4e4e4'/>", y(value), WIDTH);
      add(svg, "<text x='-8' y='%.1f' text-anchor='end'>%.1f</text>", y(value) + 4, value);
    }
    int count = panel.places().size();
    for (int i = 0; i < count; i += count > 8 ? 2 : 1) {
      add(svg, "<path d='M%.1f 0V%d' stroke='#e4e4e4'/>", x(i, count), HEIGHT);
      add(svg, "<text x='%.1f' y='%d'>%d</text>", x(i, count), HEIGHT + 18, panel.places().get(i));
    }
    add(svg, "<rect width='%d' height='%d' fill='none' stroke='#555'/>", WIDTH, HEIGHT);
    add(svg, "<text x='%d' y='%d'>%s</text>", WIDTH / 2, HEIGHT + 40, escaped(across));
  }

  private void curves(StringBuilder svg, List<Curve> curves) {
    add(svg, "<g clip-path='url(#plot)'>");
    for (int index = 0; index < curves.size(); index++) {
      Curve curve = curves.get(index);
      int count = curve.values().size();
      StringBuilder points = new StringBuilder();
      for (int i = 0; i < count; i++) {
        double y = y(curve.values().get(i));
        points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(i, count), y));
        if (!curve.reference()) {
          add(
              svg,
              "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>",
              x(i, count),
              y,
              COLOURS.get(index));
        }
      }
      add(svg, "<polyline points='%s' %s/>", points.toString().strip(), stroke(curve, index));
    }
    add(svg, "</g>");
  }

  private static void legend(StringBuilder svg, List<Curve> curves, int width, int y) {
    for (int index = 0; index < curves.size(); index++) {
      int x = LEFT + index * width / curves.size();
      add(svg, "<path d='M%d %dh26' %s/>", x, y, stroke(curves.get(index), index));
      add(
          svg,
          "<text x='%d' y='%d' text-anchor='start'>%s</text>",
          x + 32,
          y + 4,
          escaped(curves.get(index).name()));
    }
  }

  private static String stroke(Curve curve, int index) {
    return "fill='none' stroke-width='1.6' stroke='"
        + COLOURS.get(index)
        + (curve.reference() ? "' stroke-dasharray='5 3'" : "'");
  }

  private static double x(int place, int count) {
    return (double) WIDTH * place / (count - 1);
  }

  private double y(double value) {
    return HEIGHT * (1 - value / highest);
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void add(StringBuilder svg, String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
