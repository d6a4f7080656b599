package dev.outpace.coding.code;

import dev.outpace.coding.code.lt.RobustSoliton;
import java.math.BigInteger;

/** Slow and plain mathematics that shares nothing with the code under test. */
public final class Textbook {
  private Textbook() {}

  /** The product of two binary polynomials modulo a third. */
  public static int multiply(int a, int b, int modulus) {
    int product = 0;
    for (int bit = 16; bit >= 0; bit--) {
      product = (product << 1) ^ (((b >> bit) & 1) * a);
      product = Math.min(product, product ^ modulus);
    }
    return product;
  }

  /** The paper's failure bound term by term, with Krawtchouk polynomials in whole numbers. */
  public static double failureBound(RobustSoliton soliton, int q, int overhead) {
    int k = soliton.sourceSymbols();
    BigInteger[][] choose = pascal(k);
    BigInteger units = BigInteger.valueOf(q - 1);
    double bound = 0;
    for (int weight = 1; weight <= k; weight++) {
      double mean = 0;
      for (int degree = 1; degree <= k; degree++) {
        BigInteger value = BigInteger.ZERO;
        for (int j = Math.max(0, degree + weight - k); j <= Math.min(degree, weight); j++) {
          BigInteger term =
              choose[weight][j]
                  .multiply(choose[k - weight][degree - j])
                  .multiply(units.pow(degree - j));
          value = j % 2 == 0 ? value.add(term) : value.subtract(term);
        }
        double atZero = choose[k][degree].multiply(units.pow(degree)).doubleValue();
        mean += soliton.weight(degree) / soliton.totalWeight() * value.doubleValue() / atZero;
      }
      bound +=
          choose[k][weight].multiply(units.pow(weight - 1)).doubleValue()
              * Math.pow((1 + (q - 1) * mean) / q, k + overhead);
    }
    return bound;
  }

  private static BigInteger[][] pascal(int size) {
    BigInteger[][] rows = new BigInteger[size + 1][size + 1];
    for (int n = 0; n <= size; n++) {
      for (int i = 0; i <= n; i++) {
        rows[n][i] = i == 0 || i == n ? BigInteger.ONE : rows[n - 1][i - 1].add(rows[n - 1][i]);
      }
    }
    return rows;
  }
}
