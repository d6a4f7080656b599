package dev.outpace.coding.code;

/**
 * The field operations of one decoding: Na + Nm in equations (6) and (7).
 *
 * @param plan those on the erasure pattern, which all columns share
 * @param column those for each column
 */
public record Operations(double plan, double column) {
  public static final Operations NONE = new Operations(0, 0);
}
