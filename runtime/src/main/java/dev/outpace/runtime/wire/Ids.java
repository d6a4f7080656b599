package dev.outpace.runtime.wire;

import java.util.HexFormat;

/** Batch ids and model versions as logs and file names show them. */
public final class Ids {
  private Ids() {}

  public static String show(long id) {
    return HexFormat.of().toHexDigits(id);
  }
}
