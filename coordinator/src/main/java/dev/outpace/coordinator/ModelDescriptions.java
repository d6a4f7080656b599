package dev.outpace.coordinator;

import dev.outpace.coding.elements.ElementType;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.Description;
import dev.outpace.v1.ModelDescription;

/** What a client of plain numbers is told of a model. For the loop's thread. */
final class ModelDescriptions {
  private ModelDescriptions() {}

  static ModelDescription of(CoordinatorCore core, Model model) {
    Description coded = core.describe(model);
    // The plain numbers get half of the memory for requests, and their queries the other half.
    long inMemory =
        (core.memory().limit() / 2 - PlainBatch.workingBytes(model))
            / (PlainBatch.laneBytes(model) + vectorBytes(model.scaling()));
    int inFlight = (int) Math.max(1, Math.min(coded.getVectorsInFlight(), inMemory));
    long inMessage = MessageLimits.PARSED_BYTES / 2 / vectorBytes(model.scaling());
    int allowed = Math.min(coded.getMaxVectors(), mostVectors(model));
    int widest = (int) Math.max(1, Math.min(Math.min(inFlight, allowed), inMessage));
    ModelDescription.Builder description =
        ModelDescription.newBuilder()
            .setVersion(model.version())
            .setMaxVectors(widest)
            .setBatchVectors(Math.min(widest, coded.getBatchVectors()))
            .setVectorsInFlight(inFlight);
    core.models().stream()
        .filter(summary -> summary.getName().equals(model.name()))
        .forEach(description::setSummary);
    return description.build();
  }

  /** The most vectors in a request, however much memory is free. */
  static int mostVectors(Model model) {
    Scaling scaling = model.scaling();
    long answers = Limits.BATCH_BYTES / PlainBatch.answerType(scaling).rowBytes(scaling.rows());
    return (int) Math.max(1, Math.min(Limits.BATCH_VECTORS, answers));
  }

  /** In the widest type that a client may choose. */
  private static long vectorBytes(Scaling scaling) {
    return ElementType.FLOAT64.rowBytes(scaling.cols());
  }
}
