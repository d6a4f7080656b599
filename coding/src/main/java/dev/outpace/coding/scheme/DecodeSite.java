package dev.outpace.coding.scheme;

/** Who turns products into the answer. */
public enum DecodeSite {
  EDGE,
  USER
}
