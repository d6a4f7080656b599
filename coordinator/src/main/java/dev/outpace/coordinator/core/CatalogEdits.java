package dev.outpace.coordinator.core;

import dev.outpace.coordinator.core.catalog.Catalog;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.CatalogEdit;
import dev.outpace.v1.ModelSpec;
import io.grpc.Status;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** The changes that clients can make to the catalogue, each with its conditions. */
public final class CatalogEdits {
  private CatalogEdits() {}

  /** Gives a new version its name; with {@code replaces}, only in place of that version. */
  public static CatalogEdit put(CoordinatorCore core, Model model, OptionalLong replaces) {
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

  /** Gives its name to a version that was made from a file which is set aside. */
  public static CatalogEdit restore(CoordinatorCore core, Model model) {
    return catalog -> {
      checkRestorable(core, model.manifest().getSpec());
      catalog.putModels(model.name(), model.version());
    };
  }

  /** Throws a {@link Refusal} unless the name is free or its file lost, and the nodes are there. */
  public static void checkRestorable(CoordinatorCore core, ModelSpec spec) {
    String name = spec.getName();
    if (core.models().stream().anyMatch(model -> model.getName().equals(name))) {
      throw Refusal.invalid(
          "There is a model '%s' already; drop it first, or give another name with --as."
              .formatted(name));
    }
    int edges = spec.getDesign().getEdges();
    if (edges > core.size()) {
      throw Refusal.invalid(
          "This file is for %d edge nodes, and the cluster has %d; run 'outpace cluster resize --edges %d' first."
              .formatted(edges, core.size(), edges));
    }
    core.checkRoom(name);
  }

  public static CatalogEdit drop(String name) {
    return catalog -> {
      if (!catalog.containsModels(name)) {
        throw Catalog.unknown(name);
      }
      catalog.removeModels(name);
    };
  }

  /** Sets the number of edge nodes, if the versions that are served are still these. */
  public static CatalogEdit resize(CoordinatorCore core, int edges, Set<Long> expected) {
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
