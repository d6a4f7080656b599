package dev.outpace.coding.plan;

import dev.outpace.coding.Durations;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameters of an LT code, for the form of {@link DesignRequest} that goes by position. */
public record LtRequest(
    @Nullable Integer spike, @Nullable Double zeta, @Nullable Double failureTarget) {
  static Map<String, String> texts(
      @Nullable Double outerRate,
      @Nullable Double innerRate,
      @Nullable Integer minProducts,
      @Nullable Integer waitFor,
      @Nullable Double overhead,
      @Nullable Integer blockRows,
      @Nullable Duration hedgeAfter,
      LtRequest... lts) {
    DesignRequest request = DesignRequest.of(Schemes.AUTO);
    request = with(request, "outer-rate", outerRate);
    request = with(request, "inner-rate", innerRate);
    request = with(request, "min-products", minProducts);
    request = with(request, "wait-for", waitFor);
    request = with(request, "overhead", overhead);
    request = with(request, "block-rows", blockRows);
    request =
        with(request, "hedge-after", hedgeAfter == null ? null : Durations.format(hedgeAfter));
    for (LtRequest lt : lts) {
      request = with(request, "spike", lt.spike);
      request = with(request, "zeta", lt.zeta);
      request = with(request, "failure-target", lt.failureTarget);
    }
    return request.values();
  }

  private static DesignRequest with(DesignRequest request, String key, @Nullable Object value) {
    return value == null ? request : request.with(key, value.toString());
  }
}
