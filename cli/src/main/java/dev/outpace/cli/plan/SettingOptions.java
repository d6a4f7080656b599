package dev.outpace.cli.plan;

import dev.outpace.coding.model.Hardware;
import dev.outpace.coding.model.Setting;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The hardware of the paper's model. */
public final class SettingOptions {
  @Option(
      names = "--downlink-mbps",
      paramLabel = "RATE",
      description = "The downlink of an edge node in Mbit/s, nu (default: 100).")
  double downlinkMbps = Hardware.PAPER.bitsPerSecond() / 1e6;

  @Option(
      names = "--clock-ghz",
      paramLabel = "RATE",
      description = "The clock of every modelled core in GHz, f (default: 2.7).")
  double clockGhz = Hardware.PAPER.clockHertz() / 1e9;

  @Option(
      names = "--edge-cores",
      paramLabel = "N",
      description = "The modelled cores of an edge node, n_e (default: 50).")
  int edgeCores = Hardware.PAPER.edgeCores();

  @Option(
      names = "--user-cores",
      paramLabel = "N",
      description = "The modelled cores of a user, n_u (default: 2).")
  int userCores = Hardware.PAPER.userCores();

  @Option(
      names = "--field-order",
      paramLabel = "N",
      description = "The size of the modelled field, q (default: that of the field in use).")
  @Nullable Long fieldOrder;

  /** The setting with this hardware. Its field stays unless --field-order was given. */
  Setting applyTo(Setting setting) {
    return setting
        .withHardware(new Hardware(downlinkMbps * 1e6, clockGhz * 1e9, edgeCores, userCores))
        .withFieldOrder(fieldOrder == null ? setting.fieldOrder() : fieldOrder);
  }
}
