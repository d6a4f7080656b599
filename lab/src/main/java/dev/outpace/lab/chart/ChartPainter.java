package dev.outpace.lab.chart;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.data.Range;

/** Has JFreeChart draw a chart: the legend, and below it the panels. */
final class ChartPainter {
  /** What the ticks and the label below a plot take, and a title above it. */
  private static final double FOOT = 30;

  private static final double TITLE = 14;

  static {
    // Otherwise each text's width is rounded to a whole point.
    TextUtils.setUseFontMetricsGetStringBounds(true);
    // Otherwise turned text is drawn as outlines, from one of the system's fonts.
    TextUtils.setUseDrawRotatedStringWorkaround(false);
  }

  private final Sheet sheet;
  private final Font font;
  private final LegendTitle legend;
  private final List<Chart.Panel> panels;

  ChartPainter(Sheet sheet, Font font) {
    this.sheet = sheet;
    this.font = font;
    this.panels = sheet.chart().panels();
    LegendItemCollection items = new LegendItemCollection();
    sheet.chart().legend().forEach(key -> items.add(item(key)));
    legend = new LegendTitle(() -> items);
    legend.setItemFont(font);
    legend.setItemLabelPadding(new RectangleInsets(0.5, 1, 0.5, 5));
    legend.setLegendItemGraphicPadding(new RectangleInsets(0, 1, 0, 1));
  }

  /** The canvas is only measured on. */
  double height(Graphics2D canvas) {
    int rows = (panels.size() + sheet.columns() - 1) / sheet.columns();
    return legendSize(canvas).height + rows * panelHeight();
  }

  void paint(Graphics2D canvas) {
    canvas.setFont(font);
    canvas.setPaint(Color.WHITE);
    canvas.fill(new Rectangle2D.Double(0, 0, sheet.width(), height(canvas)));
    Size2D size = legendSize(canvas);
    legend.draw(
        canvas,
        new Rectangle2D.Double((sheet.width() - size.width) / 2, 0, size.width, size.height));
    for (int i = 0; i < panels.size(); i++) {
      int row = i / sheet.columns();
      double left = i % sheet.columns() * sheet.panelWidth();
      double top = size.height + row * panelHeight();
      panel(panels.get(i))
          .draw(canvas, new Rectangle2D.Double(left, top, sheet.panelWidth(), panelHeight()));
    }
  }

  private Size2D legendSize(Graphics2D canvas) {
    return legend.arrange(
        canvas,
        new RectangleConstraint(new Range(0, sheet.width()), new Range(0, Float.MAX_VALUE)));
  }

  private double panelHeight() {
    return sheet.plotHeight()
        + sheet.slantHeight()
        + FOOT
        + (panels.get(0).title().isEmpty() ? 0 : TITLE);
  }

  private JFreeChart panel(Chart.Panel panel) {
    JFreeChart chart = new JFreeChart(null, font, new PanelPlot(sheet, font).of(panel), false);
    chart.setBackgroundPaint(null);
    if (!panel.title().isEmpty()) {
      TextTitle title = new TextTitle(sheet.line(panel.title()), font);
      title.setPadding(5, 0, 0, 0);
      chart.setTitle(title);
    }
    return chart;
  }

  private LegendItem item(Chart.Key key) {
    Style style = key.style();
    boolean bar = key.form() == Series.Form.BARS;
    Color colour = Pens.colour(style);
    return new LegendItem(
        sheet.line(key.name()),
        null,
        null,
        null,
        bar || style.marker() != null,
        bar ? new Rectangle2D.Double(-4, -3, 8, 6) : Pens.shape(style.marker(), Pens.MARKER_RADIUS),
        /* shapeFilled= */ true,
        colour,
        /* shapeOutlineVisible= */ bar,
        Color.BLACK,
        Pens.HAIR,
        /* lineVisible= */ style.dash() != null,
        bar ? new Line2D.Double() : new Line2D.Double(-10, 0, 10, 0),
        Pens.stroke(style),
        colour);
  }
}
