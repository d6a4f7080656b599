package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;

/**
 * The machines and the radio link of the paper's model.
 *
 * @param bitsPerSecond the rate of the downlink, ν
 * @param clockHertz the clock of every core, f
 * @param edgeCores the cores of an edge node, ne
 * @param userCores the cores of a user, nu
 * @param paced whether a cluster emulates these speeds, rather than running as fast as it can
 */
public record Hardware(
    double bitsPerSecond, double clockHertz, int edgeCores, int userCores, boolean paced) {
  public static final Hardware PAPER = new Hardware(100e6, 2.7e9, 50, 2);

  static final double FASTEST_LINK = 1e15;

  public Hardware {
    require("The downlink rate in bit/s", bitsPerSecond, 1, FASTEST_LINK);
    require("The clock in Hz", clockHertz, 1, 1e12);
    require("The number of edge cores", edgeCores, 1, 1e6);
    require("The number of user cores", userCores, 1, 1e6);
  }

  /** Speeds for a cluster to emulate. */
  public Hardware(double bitsPerSecond, double clockHertz, int edgeCores, int userCores) {
    this(bitsPerSecond, clockHertz, edgeCores, userCores, true);
  }

  /**
   * Nodes and users that really do this many operations a second, with a free downlink. A vector
   * instruction does many at once, which counts here as several cores.
   */
  static Hardware real(double operationsPerSecond) {
    int cores = (int) Math.min(1e6, Math.ceil(operationsPerSecond / PAPER.clockHertz));
    double clock = Math.max(1, Math.min(1e12, operationsPerSecond / cores));
    return new Hardware(FASTEST_LINK, clock, cores, cores, false);
  }

  /**
   * Refuses a value outside a range.
   *
   * @param what the subject of the complaint
   */
  static void require(String what, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "%s is %s; give a value from %s to %s."
              .formatted(what, Numbers.plain(value), Numbers.plain(least), Numbers.plain(most)));
    }
  }
}
