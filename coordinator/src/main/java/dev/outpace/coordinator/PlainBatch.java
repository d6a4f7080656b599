package dev.outpace.coordinator;

import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.elements.ElementType;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coordinator.core.catalog.Model;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The vectors of one {@code MultiplyRequest} as lanes, and the way from their products to Y. */
final class PlainBatch {
  /** The heap for a number of the one vector that is being split or combined. */
  private static final long WORKING_BYTES = 32;

  private final Scaling scaling;
  private final List<Lanes> vectors = new ArrayList<>();
  private final Matrix lanes;

  /** Throws a {@code BadInputException} for a vector that the model cannot take. */
  PlainBatch(Scaling scaling, PlainRows x, IntFunction<String> vectorName) {
    this.scaling = scaling;
    x.forEach((vector, index) -> vectors.add(scaling.split(vector, vectorName.apply(index))));
    int count = vectors.stream().mapToInt(vector -> vector.matrix().rows()).sum();
    Matrix first = vectors.get(0).matrix();
    lanes = first.arithmetic().zeros(count, first.cols());
    int lane = 0;
    for (Lanes vector : vectors) {
      lanes.copyRows(lane, vector.matrix(), 0, vector.matrix().rows());
      lane += vector.matrix().rows();
    }
  }

  /** The heap that a request takes whatever its width. */
  static long workingBytes(Model model) {
    return WORKING_BYTES * Math.max(model.scaling().cols(), model.design().rows());
  }

  /** The heap for a lane, apart and stacked, for its products, and for its share of Y. */
  static long laneBytes(Model model) {
    Scaling scaling = model.scaling();
    return model.arithmetic().byteSize(1, 2L * scaling.cols() + model.design().rows())
        + answerType(scaling).rowBytes(scaling.rows());
  }

  Matrix lanes() {
    return lanes;
  }

  /** A row for each vector, from a row of products for each lane. */
  PlainRows combine(Matrix products) {
    ElementType type = answerType(scaling);
    byte[] bytes = new byte[Math.toIntExact(vectors.size() * type.rowBytes(scaling.rows()))];
    ByteBuffer y = ByteBuffer.wrap(bytes);
    int lane = 0;
    for (Lanes vector : vectors) {
      int end = lane + vector.matrix().rows();
      Matrix own = vectors.size() == 1 ? products : products.rowRange(lane, end);
      type.write(scaling.combine(vector, own), y);
      lane = end;
    }
    return new PlainRows(
        type, vectors.size(), scaling.rows(), UnsafeByteOperations.unsafeWrap(bytes));
  }

  static ElementType answerType(Scaling scaling) {
    return switch (scaling.field()) {
      case GF2 -> ElementType.BIT;
      case INT -> ElementType.INT64;
      case REAL -> ElementType.FLOAT64;
    };
  }
}
