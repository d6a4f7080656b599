package dev.outpace.lab.chart;

import dev.outpace.lab.chart.Series.Point;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Paint;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnits;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/**
 * Turns one panel into a plot of JFreeChart. Logarithms are taken here, since the library's own
 * logarithmic axis needs the system's fonts.
 */
final class PanelPlot {
  private static final Color GRID = new Color(0xe4e4e4);

  private static final TickUnits STEPS = new TickUnits();

  static {
    for (int power = -6; power <= 9; power++) {
      DecimalFormat format = new DecimalFormat("0", DecimalFormatSymbols.getInstance(Locale.ROOT));
      format.setMaximumFractionDigits(Math.max(0, -power));
      for (int digit : new int[] {1, 2, 5}) {
        STEPS.add(new NumberTickUnit(digit * Math.pow(10, power), format));
      }
    }
  }

  private final Sheet sheet;
  private final Font font;
  private final Axis x;
  private final Axis y;
  private final XYPlot plot = new XYPlot();
  private int layers;

  PanelPlot(Sheet sheet, Font font) {
    this.sheet = sheet;
    this.font = font;
    this.x = sheet.chart().x();
    this.y = sheet.chart().y();
  }

  XYPlot of(Chart.Panel panel) {
    NumberAxis across = axis(x, sheet.slanted());
    across.setTickLabelInsets(new RectangleInsets(2, 5, 2, 5));
    across.setLabelInsets(new RectangleInsets(2 + sheet.slantHeight(), 0, 1, 0));
    NumberAxis up = axis(y, false);
    up.setTickLabelInsets(new RectangleInsets(3, 2, 3, 3));
    up.setLabelInsets(new RectangleInsets(1, 1, 1, 1));
    up.setInverted(!y.categories().isEmpty());
    plot.setDomainAxis(across);
    plot.setRangeAxis(up);
    plot.setInsets(new RectangleInsets(4, 1 + Math.max(0, sheet.slantWidth() - 35), 1, 8));
    plot.setOutlinePaint(Color.BLACK);
    plot.setOutlineStroke(Pens.THIN);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(Pens.HAIR);
    plot.setRangeGridlineStroke(Pens.HAIR);
    plot.setRangeGridlinesVisible(y.categories().isEmpty());
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    // A plot draws its grid and rules through its first renderer.
    plot.setRenderer(layers++, new XYLineAndShapeRenderer());
    for (Series series : panel.series()) {
      switch (series.form()) {
        case CURVE -> curve(series, Pens.MARKER_RADIUS);
        case DOTS -> curve(series, 0.6 * Pens.MARKER_RADIUS);
        case BARS -> series.points().forEach(point -> bar(point, series.style()));
        case RULES -> series.points().forEach(point -> rule(point, series.style()));
      }
    }
    return plot;
  }

  private NumberAxis axis(Axis axis, boolean slanted) {
    List<String> texts = sheet.tickTexts(axis);
    NumberAxis drawn =
        new NumberAxis(sheet.line(axis.label())) {
          @Override
          public List<?> refreshTicks(
              Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
            if (texts.isEmpty()) {
              return super.refreshTicks(canvas, state, area, edge);
            }
            TextAnchor anchor =
                RectangleEdge.isLeftOrRight(edge)
                    ? TextAnchor.CENTER_RIGHT
                    : slanted ? TextAnchor.TOP_RIGHT : TextAnchor.TOP_CENTER;
            double angle = slanted ? -Math.toRadians(Sheet.SLANT_DEGREES) : 0;
            List<NumberTick> ticks = new ArrayList<>();
            for (int i = 0; i < texts.size(); i++) {
              double place = axis.scaled(axis.ticks().get(i));
              ticks.add(new NumberTick(place, texts.get(i), anchor, anchor, angle));
            }
            return ticks;
          }
        };
    drawn.setRange(axis.scaled(axis.min()), axis.scaled(axis.max()));
    drawn.setStandardTickUnits(STEPS);
    drawn.setLabelFont(font);
    drawn.setTickLabelFont(font);
    drawn.setAxisLineVisible(false);
    drawn.setTickMarkPaint(Color.BLACK);
    drawn.setTickMarkStroke(Pens.THIN);
    return drawn;
  }

  private void curve(Series series, double radius) {
    Style style = series.style();
    Color colour = Pens.colour(style);
    List<Point> points = series.points();
    if (points.stream().anyMatch(point -> point.error() != null)) {
      XYErrorRenderer bars = new XYErrorRenderer();
      bars.setDrawXError(false);
      bars.setDefaultShapesVisible(false);
      bars.setCapLength(6);
      bars.setErrorPaint(colour);
      bars.setErrorStroke(Pens.THIN);
      layer(points.stream().filter(point -> point.error() != null).toList(), bars);
    }
    XYLineAndShapeRenderer line =
        new XYLineAndShapeRenderer(style.dash() != null, style.marker() != null) {
          @Override
          public Paint getItemFillPaint(int row, int item) {
            return points.get(item).hollow() ? Color.WHITE : colour;
          }
        };
    line.setUseFillPaint(true);
    line.setDrawOutlines(series.form() == Series.Form.CURVE);
    // Drawn piece by piece, a line would begin its dashes anew at each point.
    line.setDrawSeriesLineAsPath(true);
    line.setSeriesPaint(0, colour);
    line.setSeriesStroke(0, Pens.stroke(style));
    line.setSeriesOutlineStroke(0, Pens.THIN);
    line.setSeriesShape(0, Pens.shape(style.marker(), radius));
    layer(points, line);
  }

  private void layer(List<Point> points, XYLineAndShapeRenderer renderer) {
    YIntervalSeries values = new YIntervalSeries("", false, true);
    for (Point point : points) {
      values.add(
          x.scaled(point.x()),
          y.scaled(point.y()),
          y.scaled(point.bottom()),
          y.scaled(point.top()));
    }
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(values);
    plot.setDataset(layers, data);
    plot.setRenderer(layers++, renderer);
  }

  private void bar(Point bar, Style style) {
    double top = bar.y() - Sheet.BAR / 2;
    double foot = bar.y() + Sheet.BAR / 2;
    double[] corners = {bar.start(), top, bar.x(), top, bar.x(), foot, bar.start(), foot};
    plot.addAnnotation(
        new XYPolygonAnnotation(corners, Pens.HAIR, Color.BLACK, Pens.colour(style)));
    label(bar.label(), (bar.start() + bar.x()) / 2, bar.y(), Color.WHITE);
  }

  private void rule(Point rule, Style style) {
    plot.addDomainMarker(
        new ValueMarker(x.scaled(rule.x()), Pens.colour(style), Pens.stroke(style), null, null, 1));
    XYTextAnnotation label =
        label(rule.label() + " ", x.scaled(rule.x()), y.scaled(y.max()), Color.BLACK);
    label.setTextAnchor(TextAnchor.BOTTOM_RIGHT);
    label.setRotationAnchor(TextAnchor.BOTTOM_RIGHT);
    label.setRotationAngle(-Math.PI / 2);
  }

  private XYTextAnnotation label(String text, double across, double up, Color colour) {
    XYTextAnnotation label = new XYTextAnnotation(text, across, up);
    label.setFont(font);
    label.setPaint(colour);
    if (!text.isBlank()) {
      plot.addAnnotation(label);
    }
    return label;
  }
}
