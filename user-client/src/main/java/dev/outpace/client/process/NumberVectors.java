package dev.outpace.client.process;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Whole or real vectors, each split into lanes. */
final class NumberVectors implements Vectors {
  private static final int SAMPLES = 15;
  private static final int DRAWS = 10_000;

  private record User(NumberWorkload.Question question, Lanes lanes) {}

  private final Scaling scaling;
  private final List<User> users = new ArrayList<>();
  private final int lanes;
  private final Matrix x;

  NumberVectors(
      NumberWorkload workload, Scaling scaling, int count, int lanes, RandomGenerator random) {
    this.scaling = scaling;
    this.lanes = lanes;
    this.x = scaling.field().arithmetic().zeros(count * lanes, scaling.cols());
    for (int draw = 0; users.size() < count; draw++) {
      if (draw == DRAWS * count) {
        throw new IllegalStateException("no vector of " + lanes + " lanes turns up");
      }
      User user = draw(workload, scaling, random);
      // The batch's width is announced before the vectors are known, so all must be equally wide.
      if (user.lanes().matrix().rows() == lanes) {
        x.copyRows(users.size() * lanes, user.lanes().matrix(), 0, lanes);
        users.add(user);
      }
    }
  }

  static int usualLanes(NumberWorkload workload, Scaling scaling, RandomGenerator random) {
    return IntStream.range(0, SAMPLES)
        .map(i -> draw(workload, scaling, random).lanes().matrix().rows())
        .sorted()
        .toArray()[SAMPLES / 2];
  }

  private static User draw(NumberWorkload workload, Scaling scaling, RandomGenerator random) {
    NumberWorkload.Question question =
        workload.question(scaling.quantization().tolerance(), random);
    return new User(question, scaling.split(question.x(), "a random vector"));
  }

  @Override
  public Matrix x() {
    return x;
  }

  @Override
  public Optional<String> flaw(Matrix y) {
    for (int i = 0; i < users.size(); i++) {
      User user = users.get(i);
      double[] numbers = scaling.combine(user.lanes(), y.rowRange(i * lanes, (i + 1) * lanes));
      Optional<String> flaw = user.question().flaw(numbers);
      if (flaw.isPresent()) {
        return flaw;
      }
    }
    return Optional.empty();
  }
}
