package dev.outpace.coding.code.reedsolomon;

/**
 * The polynomial arithmetic of the Berlekamp-Massey decoder, by fast transforms. Done term by term
 * it would be quadratic in the code's length. Safe for many threads.
 */
interface Polynomials {
  /** One linear step, prepared once and then applied to many codewords. */
  interface Step {
    /**
     * Returns the results, and leaves the input as it is.
     *
     * @param width how many codewords lie side by side: entry i of codeword c is at i * width + c,
     *     in the input and in the result. Over GF(p) it is even.
     */
    int[] apply(int[] input, int width);
  }

  /** The product of 1 - a x over the points a, lowest coefficient first. */
  int[] locator(int[] points);

  /** From a value u for each point a, to the sums of u a^j for each j below {@code count}. */
  Step powerSums(int[] points, int count);

  /** From {@code count} coefficients, lowest first, to as many of the product with a factor. */
  Step multiplication(int[] factor, int count);

  /** {@link #powerSums}, and then {@link #multiplication} by a factor. */
  default Step powerSumsTimes(int[] points, int[] factor, int count) {
    Step sums = powerSums(points, count);
    Step product = multiplication(factor, count);
    return (values, width) -> product.apply(sums.apply(values, width), width);
  }

  /** From {@code count} coefficients, highest first, to the values at the points. */
  Step evaluation(int[] points, int count);
}
