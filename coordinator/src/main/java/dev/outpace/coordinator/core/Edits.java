package dev.outpace.coordinator.core;

import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import io.grpc.Status;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** The changes that clients can make to the catalogue, each with its conditions. */
public final class Edits {
  private Edits() {}

  /** Gives a new version its name; with {@code replaces}, only in place of that version. */
  public static Edit put(CoordinatorCore core, Model model, OptionalLong replaces) {
    return catalog -> {
      Long present = catalog.getModelsMap().get(model.name());
      if (replaces.isPresent() && !Objects.equals(present, replaces.getAsLong())) {
        throw new Refusal(
            Status.Code.ABORTED,
            "'%s' was replaced or dropped meanwhile; repeat the command.".formatted(model.name()));
      }
      core.checkSize(model.manifest().getSpec());
      catalog.putModels(model.name(), model.version());
    };
  }

  public static Edit drop(String name) {
    return catalog -> {
      if (!catalog.containsModels(name)) {
        throw Catalog.unknown(name);
      }
      catalog.removeModels(name);
    };
  }

  /** Sets the number of edge nodes, if the versions that are served are still these. */
  public static Edit resize(CoordinatorCore core, int edges, Set<Long> expected) {
    return catalog -> {
      Set<Long> served =
          catalog.getModelsMap().values().stream()
              .filter(version -> core.version(version).isPresent())
              .collect(Collectors.toSet());
      if (!served.equals(expected)) {
        throw new Refusal(
            Status.Code.ABORTED, "A model was loaded or dropped meanwhile; repeat the command.");
      }
      catalog.setEdges(edges);
    };
  }
}
