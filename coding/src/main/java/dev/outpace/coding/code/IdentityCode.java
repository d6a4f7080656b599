package dev.outpace.coding.code;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;

/** No coding at all: decoding only puts the rows back in order. */
final class IdentityCode extends CheckedCode {
  IdentityCode(IdentitySpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic);
  }

  @Override
  protected void encodeInto(Matrix coded, Matrix source, int[] symbols) {
    for (int i = 0; i < symbols.length; i++) {
      if (symbols[i] < source.rows()) {
        coded.copyRows(i, source, symbols[i], 1);
      }
    }
  }

  @Override
  protected DecodingPlan planFor(int[] symbols) {
    int[] order = symbols.clone();
    return planOf("none", order.length, received -> reorder(received, order), 0, 0);
  }

  private Matrix reorder(Matrix received, int[] order) {
    Matrix source = arithmetic.zeros(order.length, received.cols());
    int from = 0;
    for (int to = 1; to <= order.length; to++) {
      // Rows mostly arrive in runs, and a run is one copy.
      if (to == order.length || order[to] != order[to - 1] + 1) {
        source.copyRows(order[from], received, from, to - from);
        from = to;
      }
    }
    return source;
  }
}
