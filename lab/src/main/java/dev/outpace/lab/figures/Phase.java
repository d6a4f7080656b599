package dev.outpace.lab.figures;

import dev.outpace.lab.chart.Series;
import dev.outpace.lab.chart.Style;
import java.util.List;

/** What a bar of time is spent on. The colours differ in lightness too, for print in grey. */
enum Phase {
  BATCHING("#ffb347"),
  QUEUE("#4a4f57"),
  DELAY("#e3e6ea"),
  WORK("#2385c0"),
  LINKS("#eef7fd"),
  DECODING("#f0e442"),
  DOWNLINK("#4cc9a0"),
  TRANSPORT("#35164d");

  private final String colour;

  Phase(String colour) {
    this.colour = colour;
  }

  Series bars(String name, String source, List<Series.Point> bars) {
    return new Series(name, source, Series.Form.BARS, new Style(colour, null, null), bars);
  }
}
