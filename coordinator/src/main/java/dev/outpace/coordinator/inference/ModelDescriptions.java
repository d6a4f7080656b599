package dev.outpace.coordinator.inference;

import dev.outpace.coding.elements.NumberType;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.MemoryBudget;
import dev.outpace.coordinator.rpc.MessageLimits;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Description;
import dev.outpace.v1.ModelDescription;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSummary;

/** What a client of plain numbers is told of a model. */
final class ModelDescriptions {
  private ModelDescriptions() {}

  /** For the loop's thread. */
  static ModelDescription of(CoordinatorCore core, String name) {
    Description coded = core.describe(core.model(name));
    ModelSummary summary =
        core.models().stream().filter(each -> each.getName().equals(name)).findAny().orElseThrow();
    return of(coded.getManifest().getSpec(), summary, coded, core.memory());
  }

  /** Narrows the limits on coded queries to what the plain numbers beside them leave. */
  static ModelDescription of(
      ModelSpec spec, ModelSummary summary, Description coded, MemoryBudget memory) {
    Quantization quantization = Scalings.quantization(spec);
    RequestSizes sizes =
        new RequestSizes(
            quantization.field(), Scalings.rows(spec), spec.getCols(), spec.getDesign().getRows());
    // The plain numbers get half of the memory for requests, and their queries the other half.
    long inMemory =
        (memory.limit() / 2 - sizes.workingBytes(NumberType.FLOAT64))
            / (sizes.vectorBytes() + sizes.laneBytes() + sizes.answerBytes());
    long inMessage = MessageLimits.PARSED_BYTES / 2 / sizes.vectorBytes();
    int inFlight = (int) Math.max(1, Math.min(coded.getVectorsInFlight(), inMemory));
    int allowed = Math.min(inFlight, Math.min(coded.getMaxVectors(), sizes.mostVectors()));
    int widest = (int) Math.max(1, Math.min(allowed, inMessage));
    ModelDescription.Builder description =
        ModelDescription.newBuilder()
            .setSummary(summary)
            .setVersion(spec.getVersion())
            .setMaxVectors(widest)
            .setBatchVectors(Math.min(widest, coded.getBatchVectors()))
            .setVectorsInFlight(inFlight);
    if (ModelSpecs.fieldByValues(spec)) {
      description.addNotices(quantization.field().reminder(spec.getName()));
    }
    return description.build();
  }
}
