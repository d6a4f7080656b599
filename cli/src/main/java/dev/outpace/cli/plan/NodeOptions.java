package dev.outpace.cli.plan;

import dev.outpace.cli.common.RateConverter;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.LoadRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the planner is told about each node: its storage and its speed. */
public final class NodeOptions {
  @Option(
      names = "--storage",
      paramLabel = "SHARE",
      split = ",",
      converter = RateConverter.class,
      description =
          "The share of W that a node may store, mu: one for all, or one for each as in"
              + " 0.6,0.6,0.3 (default: 0.6, and no limit for a scheme file).")
  @Nullable List<Double> storage;

  @Option(
      names = "--speeds",
      paramLabel = "FACTOR",
      split = ",",
      converter = RateConverter.class,
      description = "How fast each node computes, as in 1,1,0.5 (default: 1 for all).")
  @Nullable List<Double> speeds;

  public boolean storageGiven() {
    return storage != null;
  }

  /** The request with these nodes. */
  public LoadRequest applyTo(LoadRequest request) {
    return request
        .withStorage(storage == null ? List.of() : storage)
        .withSpeeds(speeds == null ? List.of() : speeds);
  }

  /** The setting, which must have its number of nodes already, with these nodes. */
  public Setting applyTo(Setting setting) {
    return setting
        .withStorage(storage == null ? setting.storageLimits() : storage)
        .withSpeeds(speeds == null ? setting.speeds() : speeds);
  }
}
