package dev.outpace.coding;

/**
 * The SplitMix64 generator, read at any place of its stream. Stored codes and recorded seeds rest
 * on these very bits, which no library promises to keep.
 */
public final class SplitMix64 {
  private SplitMix64() {}

  /** Output number {@code index}, from 0, of the generator that starts at {@code seed}. */
  public static long output(long seed, long index) {
    // The state is a counter in steps of 2^64 over the golden ratio; the rest scrambles its bits.
    long bits = seed + (index + 1) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
