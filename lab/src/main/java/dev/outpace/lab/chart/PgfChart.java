package dev.outpace.lab.chart;

import dev.outpace.lab.chart.Series.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** A chart as a picture of pgfplots, as wide as the line that it is put on. */
public final class PgfChart {
  private static final double KEY_WIDTH = 28;
  private static final double OVERHANG = 10;

  private final Sheet sheet;
  private final Chart chart;
  private final TexText text;
  private final StringBuilder tex = new StringBuilder();

  private PgfChart(Sheet sheet, TexText text) {
    this.sheet = sheet;
    this.chart = sheet.chart();
    this.text = text;
  }

  /** The width, in points, decides how many panels and keys stand side by side. */
  public static String write(Chart chart, double width, TexText text) {
    return new PgfChart(new Sheet(chart, width), text).picture();
  }

  private String picture() {
    add("%% %s. %s", text.of(chart.title()), text.of(chart.caption()));
    add("%% Needs \\usepackage{pgfplots}.");
    tex.append(TexText.PRELUDE);
    add("\\begin{tikzpicture}[font=\\footnotesize]");
    add("\\pgfplotsset{compat=1.16}");
    for (int i = 0; i < chart.panels().size(); i++) {
      Chart.Panel panel = chart.panels().get(i);
      add("\\begin{axis}[\n  %s]", String.join(",\n  ", options(i, panel)));
      if (i == 0) {
        chart.legend().forEach(this::key);
      }
      panel.series().stream().filter(series -> !series.points().isEmpty()).forEach(this::series);
      add("\\end{axis}");
    }
    add("\\end{tikzpicture}%%");
    return tex.toString();
  }

  private List<String> options(int index, Chart.Panel panel) {
    Axis y = chart.y();
    int columns = sheet.columns();
    double ticks =
        y.ticks().isEmpty()
            ? Sheet.CHARACTER * Math.max(4, Axis.digits(y.max(), 2).length() + 1)
            : Sheet.CHARACTER * sheet.tickTexts(y).stream().mapToInt(text::length).max().orElse(0);
    double left = Math.max(ticks + (y.label().isEmpty() ? 10 : 26), sheet.slantWidth() + 8);
    List<String> options = new ArrayList<>();
    options.add("name=panel" + index);
    if (index % columns > 0) {
      options.add(
          "at={(panel%s.south east)}, anchor=south west, xshift=%spt"
              .formatted(index - 1, number(left + OVERHANG)));
    } else if (index > 0) {
      options.add(
          "at={(panel%s.below south west)}, anchor=above north west, yshift=-4pt"
              .formatted(index - columns));
    }
    options.add(
        "scale only axis, width=\\linewidth/%s-%spt, height=%spt"
            .formatted(columns, number(left + OVERHANG), number(sheet.plotHeight())));
    options.add(axis("x", chart.x()));
    options.add(axis("y", y));
    options.add(y.categories().isEmpty() ? "grid=major" : "y dir=reverse, xmajorgrids");
    options.add("grid style={black!10}, tick pos=left, tick align=outside, major tick length=2pt");
    options.add("scaled ticks=false");
    options.add("tick label style={/pgf/number format/.cd, fixed, precision=6, 1000 sep={}}");
    if (sheet.slanted()) {
      options.add(
          "x tick label style={rotate=%s, anchor=north east, inner sep=1pt}"
              .formatted(number(Sheet.SLANT_DEGREES)));
    }
    if (!panel.title().isEmpty()) {
      options.add(
          "title={%s}, title style={yshift=-6pt}".formatted(text.of(sheet.line(panel.title()))));
    }
    if (index == 0) {
      options.add(
          "legend columns=%s, legend cell align=left, legend style={draw=none, fill=none, inner sep=0pt, nodes={text height=1.5ex, text depth=0.4ex}, /tikz/every even column/.append style={column sep=4pt}, at={(%s,1)}, anchor=south east, xshift=%spt, yshift=%spt}"
              .formatted(
                  legendColumns(),
                  columns,
                  number((columns - 1) * (left + OVERHANG)),
                  panel.title().isEmpty() ? 3 : 16));
    }
    return options;
  }

  /** The most that fit, since each column is as wide as its longest name. */
  private int legendColumns() {
    List<Chart.Key> keys = chart.legend();
    for (int columns = keys.size(); columns > 1; columns--) {
      double[] widths = new double[columns];
      for (int i = 0; i < keys.size(); i++) {
        double width = KEY_WIDTH + Sheet.CHARACTER * text.length(sheet.line(keys.get(i).name()));
        widths[i % columns] = Math.max(widths[i % columns], width);
      }
      if (Arrays.stream(widths).sum() < sheet.width() - OVERHANG) {
        return columns;
      }
    }
    return 1;
  }

  private String axis(String letter, Axis axis) {
    List<String> keys = new ArrayList<>();
    if (!axis.label().isEmpty()) {
      keys.add("label={" + text.of(sheet.line(axis.label())) + "}");
    }
    keys.add("mode=" + (axis.log() ? "log" : "linear"));
    keys.add("min=" + number(axis.min()));
    keys.add("max=" + number(axis.max()));
    if (!axis.ticks().isEmpty()) {
      keys.add(
          axis.ticks().stream()
              .map(PgfChart::number)
              .collect(Collectors.joining(",", "tick={", "}")));
      keys.add(
          sheet.tickTexts(axis).stream()
              .map(each -> "{" + text.of(each) + "}")
              .collect(Collectors.joining(",", "ticklabels={", ",}")));
    }
    return keys.stream().map(key -> letter + key).collect(Collectors.joining(", "));
  }

  private void key(Chart.Key key) {
    add(
        "\\addlegendimage{%s}\\addlegendentry{%s}",
        key.form() == Series.Form.BARS ? "area legend, " + fill(key.style()) : pen(key.style(), 1),
        text.of(sheet.line(key.name())));
  }

  private void series(Series series) {
    Style style = series.style();
    add("%% %s (%s)", text.of(series.name()), series.source());
    switch (series.form()) {
      case CURVE -> {
        plot(pen(style, 1), series.points());
        plot(
            pen(style.markerOnly(), 1) + ", mark options/.append style={fill=white}",
            series.points().stream().filter(Point::hollow).toList());
      }
      case DOTS -> plot(pen(style, 0.55), series.points());
      case BARS -> series.points().forEach(point -> bar(point, style));
      case RULES -> series.points().forEach(point -> rule(point, style));
    }
  }

  private void plot(String options, List<Point> points) {
    if (points.isEmpty()) {
      return;
    }
    boolean errors = points.stream().anyMatch(point -> point.error() != null);
    add(
        "\\addplot[forget plot, %s%s] coordinates {",
        options,
        errors
            ? ",\n  error bars/.cd, y dir=both, y explicit, error bar style={solid, thin},"
                + " error mark options={solid, thin, rotate=90, mark size=3pt}"
            : "");
    for (Point point : points) {
      String place = "  (%s,%s)".formatted(number(point.x()), number(point.y()));
      // A logarithmic axis has no place for a bar that reaches below zero.
      double down = point.y() - Math.min(point.y(), Math.max(point.bottom(), chart.y().min()));
      add(
          point.error() == null ? "%s" : "%s += (0,%s) -= (0,%s)",
          place,
          number(point.top() - point.y()),
          number(down));
    }
    add("};");
  }

  private void bar(Point bar, Style style) {
    add(
        "\\path[%s] (%s,%s) rectangle (%s,%s)%s;",
        fill(style),
        number(bar.start()),
        number(bar.y() - Sheet.BAR / 2),
        number(bar.x()),
        number(bar.y() + Sheet.BAR / 2),
        bar.label().isEmpty() ? "" : " node[midway, white] {" + text.of(bar.label()) + "}");
  }

  private void rule(Point rule, Style style) {
    add(
        "\\draw[%s] (%s,%s) -- (%2$s,%s) node[black, rotate=90, anchor=south east, inner sep=1pt] {%s};",
        line(style),
        number(rule.x()),
        number(chart.y().min()),
        number(chart.y().max()),
        text.of(rule.label()));
  }

  private static String pen(Style style, double markScale) {
    String line = line(style) + (style.dash() == null ? ", only marks" : "");
    Style.Marker marker = style.marker();
    if (marker == null) {
      return line + ", no marks";
    }
    record Mark(String name, double size, int degrees) {}
    Mark mark =
        switch (marker) {
          case CIRCLE -> new Mark("", 1.9, 0);
          case SQUARE -> new Mark("square", 1.7, 0);
          case DIAMOND -> new Mark("square", 1.7, 45);
          case TRIANGLE -> new Mark("triangle", 2.6, 0);
          case LEFT -> new Mark("triangle", 2.6, 90);
          case DOWN -> new Mark("triangle", 2.6, 180);
          case RIGHT -> new Mark("triangle", 2.6, 270);
        };
    return "%s, mark=%s*, mark size=%spt, mark options={solid, thin, rotate=%s}"
        .formatted(line, mark.name(), number(markScale * mark.size()), mark.degrees());
  }

  private static String line(Style style) {
    List<Double> dash = Objects.requireNonNullElse(style.dash(), Style.SOLID);
    StringBuilder line = new StringBuilder("color=" + colour(style));
    line.append(", line width=").append(Sheet.LINE_WIDTH).append("pt");
    for (int i = 0; i < dash.size(); i++) {
      line.append(i == 0 ? ", dash pattern=on " : i % 2 == 0 ? " on " : " off ");
      line.append(number(dash.get(i))).append("pt");
    }
    return line.toString();
  }

  private static String fill(Style style) {
    return "draw=black, very thin, fill=" + colour(style);
  }

  private static String colour(Style style) {
    int rgb = Integer.decode(style.colour());
    return String.format(
        Locale.ROOT, "{rgb,255:red,%s;green,%s;blue,%s}", rgb >> 16, (rgb >> 8) & 255, rgb & 255);
  }

  private static String number(double value) {
    return Axis.digits(value, 6);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String line, Object... values) {
    tex.append(String.format(Locale.ROOT, line, values)).append('\n');
  }
}
