package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.PolicyOption;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.link.Timeout;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How X is sent, for {@code infer} and {@code run}. */
final class InferFlags {
  enum Stop {
    PAPER,
    DECODABLE
  }

  @Option(
      names = "--decode-at",
      paramLabel = "edge|user",
      description = "Who decodes (default: edge).")
  private @Nullable DecodeSite askedSite;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description =
          "The longest wait for each batch (default: 30s, plus the time that a slow link takes).")
  @Nullable Duration timeout;

  @Option(
      names = "--stop",
      paramLabel = "paper|decodable",
      description = "Stop by the scheme's fixed rule (default), or once the products decode.")
  Stop stop = Stop.PAPER;

  @Option(
      names = "--policy",
      paramLabel = "all|quotas",
      converter = PolicyOption.class,
      description = PolicyOption.HELP + ".")
  @Nullable Policy policy;

  DecodeSite site() {
    return Objects.requireNonNullElse(askedSite, DecodeSite.EDGE);
  }

  /** A JVM's first connection takes a while, however short the request's own timeout is. */
  Duration connectTimeout() {
    return Objects.requireNonNullElse(timeout, Duration.ofSeconds(30)).plusSeconds(5);
  }

  /** Refuses a request that cannot work on a W of this shape. */
  void check(MatrixFile x, int rows, int cols) {
    if (timeout != null && timeout.isZero()) {
      throw new BadInputException("--timeout is 0; give a longer one, such as 30s.");
    }
    if (x.rows() != cols) {
      String remedy =
          x.cols() == cols
              ? "X looks transposed, so save it with one column for each user"
              : x.rows() == rows
                  ? "W looks transposed, so save it with one row for each entry of the answer"
                  : "give X one row for each column of W";
      throw new BadInputException(
          "W is %d x %d, so X needs %d rows, but it is %d x %d; %s."
              .formatted(rows, cols, cols, x.rows(), x.cols(), remedy));
    }
  }

  Answers infer(Connection cluster, RemoteModel model, MatrixFile x) throws IOException {
    if (askedSite == DecodeSite.EDGE && model.design().privacy() > 0) {
      Console.notice("The model is private, so the coordinator decodes, and no edge node does.");
    }
    double[][] vectors = x.toColumns();
    Terms terms =
        Terms.newBuilder()
            .setDecodeAtUser(site() == DecodeSite.USER)
            .setStopWhenDecodable(stop == Stop.DECODABLE)
            .setPolicy(policy == null ? "" : policy.name())
            .build();
    Inferences inferences = new Inferences(cluster);
    inferences.remember(model);
    List<String> notices = new CopyOnWriteArrayList<>();
    Answers answers;
    try (ProgressMeter progress = new ProgressMeter("Inferring", vectors.length)) {
      long start = System.nanoTime();
      double[][] y =
          Inferences.await(
              inferences.run(
                  new Inferences.Job(
                      model.name(),
                      vectors,
                      i -> "column " + (i + 1) + " of X",
                      terms,
                      timeout == null ? Timeout.DEFAULT : Timeout.of(timeout),
                      progress::stepTo,
                      notices::add)));
      answers =
          new Answers(y, model.scaling().field(), x.oneDimensional(), System.nanoTime() - start);
    }
    notices.forEach(Console::notice);
    return answers;
  }
}
