package dev.outpace.cli.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.numbers.Tolerance;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.ModelSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code outpace model}. */
@Command(
    name = "model",
    description = "Load, list and drop models.",
    subcommands = {
      ModelCommand.Load.class,
      ModelCommand.Listing.class,
      ModelCommand.Drop.class,
      ModelRestoreCommand.class,
      ModelDiscardCommand.class
    })
public final class ModelCommand {
  record Shown(
      String name,
      int rows,
      int cols,
      String field,
      double tolerance,
      String scheme,
      String code,
      @JsonProperty("private") int privacy,
      int shardRows,
      int servingEdges) {
    static Shown of(ModelSummary model) {
      return new Shown(
          model.getName(),
          model.getRows(),
          model.getCols(),
          model.getField(),
          model.getTolerance(),
          model.getScheme(),
          model.getCode(),
          model.getPrivate(),
          model.getShardRows(),
          model.getServingEdges());
    }

    List<String> cells() {
      return List.of(
          name,
          rows + " x " + cols,
          numbers(field, tolerance),
          scheme,
          code,
          privacy == 0 ? "no" : "" + privacy,
          "" + shardRows,
          "" + servingEdges);
    }
  }

  /** The field, with its tolerance where that is neither exact nor the default. */
  private static String numbers(String field, double tolerance) {
    return tolerance == 0 || tolerance == Tolerance.DEFAULT
        ? field
        : field + " to " + Tolerance.format(tolerance);
  }

  @Command(name = "load", description = "Encode W and place it on the edge nodes.")
  static final class Load implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "NAME", description = "Replaces a model of this name.")
    String name = "";

    @Parameters(index = "1", paramLabel = "W", description = "A k x r matrix file.")
    Path file = Path.of("");

    @Option(
        names = "--decode-at",
        paramLabel = "edge|user",
        description = "The site to tune the design for; both will work (default: edge).")
    DecodeSite site = DecodeSite.EDGE;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin LoadFlags flags = new LoadFlags();
    @Mixin FileOptions files = new FileOptions();
    @Mixin EndpointOptions cluster = new EndpointOptions();

    @Override
    public Integer call() throws IOException {
      Limits.checkModelName(name);
      var unusedRequest = flags.request();
      MatrixFile w = FileOptions.open(file, files.forModel());
      try (Connection connection = Connection.open(cluster.endpoint())) {

        LoadFlags.Loaded loaded =
            flags.load(
                connection, name, w, flags.field(connection, w), site, cluster.access.folder.dir);
        new RowNames(cluster.access.folder.dir).keep(loaded.model(), w.rowNames());
        ModelSummary summary = loaded.model().summary().orElseThrow();
        int edges = loaded.model().design().edges();
        if (summary.getServingEdges() < edges) {
          Console.notice(
              "%d of %d nodes hold it so far; the others fetch it when they can."
                  .formatted(summary.getServingEdges(), edges));
        }
        if (json) {
          Console.json(Shown.of(summary));
        } else {
          Console.result(describe(loaded.model(), loaded.toleratedFailures()));
        }
      }
      return 0;
    }

    private static String describe(RemoteModel model, int toleratedFailures) {
      int edges = model.design().edges();
      IntSummaryStatistics rows =
          IntStream.range(0, edges).map(model.design()::queueRows).summaryStatistics();
      return "Loaded '%s': %d x %d, %s, %s, %s rows a node; it survives the loss of any %d of %d nodes."
          .formatted(
              model.name(),
              model.rows(),
              model.cols(),
              numbers(model.scaling().field().label(), model.scaling().quantization().tolerance()),
              model.design().scheme()
                  + (model.design().privacy() == 0 ? "" : ", private " + model.design().privacy()),
              rows.getMin() == rows.getMax()
                  ? rows.getMax()
                  : rows.getMin() + " to " + rows.getMax(),
              toleratedFailures,
              edges);
    }
  }

  @Command(name = "list", description = "Show the models.")
  static final class Listing implements Callable<Integer> {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin EndpointOptions cluster = new EndpointOptions();

    @Override
    public Integer call() {
      try (Connection connection = Connection.open(cluster.endpoint())) {
        List<Shown> models = connection.list().stream().map(Shown::of).toList();
        if (json) {
          Console.json(Map.of("models", models));
        } else if (models.isEmpty()) {
          Console.notice("There are no models; load one with 'outpace model load NAME W'.");
        } else {
          List<List<String>> table = new ArrayList<>();
          table.add(
              List.of(
                  "name",
                  "shape",
                  "field",
                  "scheme",
                  "code",
                  "private",
                  "rows a node",
                  "nodes serving"));
          models.forEach(model -> table.add(model.cells()));
          Console.table(table);
        }
      }
      return 0;
    }
  }

  @Command(name = "drop", description = "Remove a model from the cluster and its disks.")
  static final class Drop implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The model.")
    String name = "";

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin EndpointOptions cluster = new EndpointOptions();

    @Override
    public Integer call() {
      try (Connection connection = Connection.open(cluster.endpoint())) {
        connection.drop(name);
      }
      new RowNames(cluster.access.folder.dir).forget(name);
      if (json) {
        Console.json(Map.of("dropped", name));
      } else {
        Console.result("Dropped '" + name + "'.");
      }
      return 0;
    }
  }
}
