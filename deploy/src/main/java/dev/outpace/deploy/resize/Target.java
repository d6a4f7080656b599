package dev.outpace.deploy.resize;

import dev.outpace.coding.model.Setting;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a resize is to reach. An empty list leaves each model the one that it was loaded with.
 *
 * @param storage one limit for all nodes, or one for each
 * @param speeds of the first nodes; the others have speed 1
 */
public record Target(int edges, List<Double> storage, List<Double> speeds) {
  /** Refuses lists that do not suit so many nodes. */
  public Target {
    storage = List.copyOf(storage);
    speeds = List.copyOf(speeds);
    Setting setting = Setting.PAPER.withEdges(edges).withSpeeds(speeds);
    var unused = storage.isEmpty() ? setting : setting.withStorage(storage);
  }

  public static Target of(int edges) {
    return new Target(edges, List.of(), List.of());
  }

  /** A model's limits on the new nodes. One that is added gets the smallest of the others. */
  List<Double> storageInPlaceOf(List<Double> limits) {
    if (!storage.isEmpty() || limits.size() <= 1) {
      return storage.isEmpty() ? limits : storage;
    }
    double smallest = limits.stream().filter(limit -> limit > 0).min(Double::compare).orElseThrow();
    return Stream.concat(limits.stream(), Collections.nCopies(edges, smallest).stream())
        .limit(edges)
        .toList();
  }

  List<Double> speedsInPlaceOf(List<Double> factors) {
    return speeds.isEmpty() ? factors.stream().limit(edges).toList() : speeds;
  }
}
