package dev.outpace.lab.chart;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All that a chart shows. The report's page and every export draw from this alone.
 *
 * @param name the stem of its files
 * @param panels they share the axes and the legend
 */
public record Chart(String name, String title, String caption, Axis x, Axis y, List<Panel> panels) {

  /** One plot. Its title may be empty. */
  public record Panel(String title, List<Series> series) {}

  /** An entry of the legend. */
  public record Key(String name, Series.Form form, Style style) {}

  /** Series of one name share an entry, which shows the line of one and the marker of another. */
  @JsonProperty
  public List<Key> legend() {
    Map<String, Key> keys = new LinkedHashMap<>();
    panels.stream()
        .flatMap(panel -> panel.series().stream())
        .sorted(
            Comparator.comparing(
                each -> each.points().isEmpty() || each.style().equals(Style.REFERENCE)))
        .forEach(
            series ->
                keys.merge(
                    series.name(),
                    new Key(series.name(), series.form(), series.style()),
                    (first, next) ->
                        new Key(first.name(), first.form(), first.style().or(next.style()))));
    return new ArrayList<>(keys.values());
  }
}
