package dev.outpace.coordinator.inference;

import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.elements.NumberType;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.RoundingNotice;
import dev.outpace.coding.numbers.Scaling;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The vectors of one {@code MultiplyRequest} as lanes, and the way from their products to Y. */
final class LaneBatch {
  private final Scaling scaling;
  private final List<Lanes> vectors = new ArrayList<>();
  private final Matrix lanes;
  private final IntFunction<String> vectorName;
  private final RoundingNotice rounding;

  /** Throws a {@code BadInputException} for a vector that the model cannot take. */
  LaneBatch(Scaling scaling, NumberRows x, IntFunction<String> vectorName) {
    this.scaling = scaling;
    this.vectorName = vectorName;
    rounding = new RoundingNotice(scaling);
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

  Matrix lanes() {
    return lanes;
  }

  /** A row for each vector, from a row of products for each lane. */
  NumberRows combine(Matrix products) {
    NumberType type = RequestSizes.of(scaling).answerType();
    byte[] bytes = new byte[Math.toIntExact(vectors.size() * type.rowBytes(scaling.rows()))];
    ByteBuffer y = ByteBuffer.wrap(bytes);
    int lane = 0;
    for (int index = 0; index < vectors.size(); index++) {
      Lanes vector = vectors.get(index);
      int end = lane + vector.matrix().rows();
      Matrix own = vectors.size() == 1 ? products : products.rowRange(lane, end);
      double[] answer = scaling.combine(vector, own);
      rounding.check(index, vector, answer);
      type.write(answer, y);
      lane = end;
    }
    return new NumberRows(
        type, vectors.size(), scaling.rows(), UnsafeByteOperations.unsafeWrap(bytes));
  }

  /** After {@link #combine}: what its user should know of Y. */
  List<String> notices() {
    return rounding.text(vectorName).stream().toList();
  }
}
