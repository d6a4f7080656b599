package dev.outpace.client.process;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Lanes;
import dev.outpace.coding.numbers.Scaling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One process's share of a request: a fresh vector for each of its users, ready to send. */
public final class Vectors {
  private static final int SAMPLES = 15;
  private static final int DRAWS = 10_000;

  private record User(Workload.Question question, Lanes lanes) {}

  private final Scaling scaling;
  private final List<User> users = new ArrayList<>();
  private final int lanes;
  private final Matrix x;

  Vectors(Workload workload, Scaling scaling, int count, int lanes, RandomGenerator random) {
    this.scaling = scaling;
    this.lanes = lanes;
    this.x = scaling.field().arithmetic().zeros(count * lanes, scaling.cols());
    double[] scratch = new double[scaling.cols()];
    for (int draw = 0; users.size() < count; draw++) {
      if (draw == DRAWS * count) {
        throw new IllegalStateException("no vector of " + lanes + " lanes turns up");
      }
      User user = draw(workload, scaling, scratch, random);
      // The batch's width is announced before the vectors are known, so all must be equally wide.
      if (user.lanes().matrix().rows() == lanes) {
        x.copyRows(users.size() * lanes, user.lanes().matrix(), 0, lanes);
        users.add(user);
      }
    }
  }

  /** How many rows of a query one of the workload's vectors usually takes. */
  public static int usualLanes(Workload workload, Scaling scaling, RandomGenerator random) {
    double[] scratch = new double[scaling.cols()];
    return IntStream.range(0, SAMPLES)
        .map(i -> draw(workload, scaling, scratch, random).lanes().matrix().rows())
        .sorted()
        .toArray()[SAMPLES / 2];
  }

  private static User draw(
      Workload workload, Scaling scaling, double[] scratch, RandomGenerator random) {
    Workload.Question question = workload.draw(random);
    question.writeTo(scratch);
    return new User(question, scaling.split(scratch, "a random vector"));
  }

  Matrix x() {
    return x;
  }

  /** The first way in which an answer differs from the plain products, if there is one. */
  Optional<String> flaw(Matrix y) {
    if (y.rows() != x.rows() || y.cols() != scaling.rows()) {
      return Optional.of("The answer has the wrong shape, " + y.rows() + " x " + y.cols() + ".");
    }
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
