package dev.outpace.coding.code.lt;

import dev.outpace.coding.code.inactivation.PeelingGraph;
import dev.outpace.coding.code.inactivation.SparseCode;
import dev.outpace.coding.code.inactivation.SparseRows;
import dev.outpace.coding.matrix.Arithmetic;

/** An LT code: a sparse matrix of zeros and ones, drawn from a seed. */
final class LtCode extends SparseCode {
  LtCode(LtSpec spec, Arithmetic arithmetic) {
    super(spec, arithmetic, graph(spec));
  }

  /** The symbols at the spike and above hold most of the edges, so they are the heavy tier. */
  static PeelingGraph graph(LtSpec spec) {
    SparseRows matrix = new SparseRows(spec.sourceSymbols(), LtGenerator.neighbours(spec), null);
    return PeelingGraph.sparse(matrix, spec.spike());
  }
}
