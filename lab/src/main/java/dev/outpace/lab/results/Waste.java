package dev.outpace.lab.results;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The share of the nodes' work that no decoder used. */
final class Waste {
  private Waste() {}

  /**
   * By the nodes' own count of all that they multiplied, which variants with one model share. Where
   * that is unknown, by the products that arrived before the stop. Null if there were none.
   */
  static @Nullable Double share(Variant variant, List<Repeat> repeats) {
    double products = 0;
    double used = 0;
    for (Repeat repeat : repeats) {
      RunRecord.Computed counted =
          Objects.requireNonNullElse(repeat.point().computed(), List.<RunRecord.Computed>of())
              .stream()
              .filter(each -> each.variants().contains(variant))
              .findAny()
              .orElse(null);
      List<Row.Work> work =
          (counted == null ? List.of(variant) : counted.variants())
              .stream()
                  .flatMap(each -> repeat.rowsOf(each).stream())
                  .filter(Row::ok)
                  .map(Row::work)
                  .filter(Objects::nonNull)
                  .toList();
      used += Sample.of(work, each -> (double) each.usedProducts()).sum();
      products +=
          counted == null
              ? Sample.of(work, each -> (double) each.products()).sum()
              : (double) counted.rows();
    }
    return products > 0 ? Math.max(0, 1 - used / products) : null;
  }
}
