package dev.outpace.coordinator.inference;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.LoadModelHeader;
import java.util.Locale;

/** The first message of {@code LoadModel}, checked as far as it can be without W's values. */
record LoadHeader(String model, int rows, int cols, LoadRequest request, boolean beyondBits) {
  static LoadHeader of(LoadModelHeader header) {
    Limits.checkModelName(header.getModel());
    LoadRequest request =
        new LoadRequest(
            header.getScheme().isEmpty() ? null : Schemes.named(header.getScheme()),
            header.getParametersMap(),
            objective(header.getObjective()),
            header.getStorageList(),
            header.getSpeedsList(),
            DecodeSite.EDGE,
            header.getField().isEmpty() ? null : Field.parse(header.getField()),
            header.hasTolerance() ? header.getTolerance() : null);
    Field least = request.settledField().orElse(Field.GF2);
    Limits.checkModelSize(least.arithmetic(), header.getRows(), header.getCols());
    var unused = request.design(least);
    return new LoadHeader(
        header.getModel(), header.getRows(), header.getCols(), request, header.getBeyondBits());
  }

  private static Objective objective(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "", "mean" -> Objective.MEAN;
      case "p99" -> Objective.P99;
      default ->
          throw new BadInputException(
              "'%s' is not an objective; choose mean or p99.".formatted(word));
    };
  }
}
