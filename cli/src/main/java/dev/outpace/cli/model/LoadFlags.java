package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.cli.plan.NodeOptions;
import dev.outpace.cli.plan.ParameterOptions;
import dev.outpace.cli.plan.SchemeNames;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Loading;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Tolerance;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.runtime.CalibrationFile;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.ModelSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How W becomes a model, for {@code model load} and {@code run}. */
final class LoadFlags {
  @Option(
      names = "--scheme",
      paramLabel = "NAME|FILE",
      completionCandidates = SchemeNames.class,
      description =
          "One of ${COMPLETION-CANDIDATES}; or a scheme file such as mine.yaml (default: the planner's choice for int and real, rateless-ir for gf2).")
  @Nullable String scheme;

  @Mixin NodeOptions nodes = new NodeOptions();

  @Option(
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "Sums modulo 2, exact integers or fixed point (default: by the values).")
  @Nullable String field;

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      description =
          "For the field real, which it implies: each entry is within this share of |w| |x|, from 1e-9 to 0.1. Finer costs more (default: 1e-3).")
  @Nullable String tolerance;

  @Mixin ParameterOptions design = new ParameterOptions();

  private @Nullable LoadRequest request;

  /** A model that has been loaded, and how many lost nodes the planner found that it survives. */
  record Loaded(RemoteModel model, int toleratedFailures) {}

  /** Checks the flags and reads any scheme file, before anything slow starts. */
  LoadRequest request() {
    if (request == null) {
      request =
          nodes
              .applyTo(LoadRequest.DEFAULT)
              .withScheme(scheme == null ? null : SchemeFiles.resolve(scheme, Console::notice))
              .withParametersOf(design.request(Schemes.named(Schemes.AUTO)))
              .withField(field == null ? null : Field.parse(field))
              .withTolerance(tolerance == null ? null : Tolerance.parse(tolerance));
    }
    return request;
  }

  /** The field that was asked for, or else the narrowest that holds all of these. */
  Field field(Connection cluster, MatrixSource w, MatrixSource... others) throws IOException {
    Field chosen = request().settledField().orElse(null);
    if (chosen == null) {
      try (ProgressMeter progress = new ProgressMeter("Reading")) {
        chosen = Loading.fittingField(cluster.status(), w, progress::reach);
        progress.reach(1);
      }
      for (MatrixSource other : others) {
        Field wider = Loading.narrowestField(other, chosen);
        if (wider != chosen && request().design(chosen).privacy() > 0) {
          throw new BadInputException(
              "X does not fit the field %s that W has, and under --private its values may not choose another, since the nodes see the field; give --field %s."
                  .formatted(chosen.label(), wider.label()));
        }
        chosen = wider;
      }
      Console.notice(chosen.choiceNotice());
    }

    return chosen;
  }

  /** Plans with the costs that {@code calibrate} left in {@code dir}, if any, and loads. */
  Loaded load(
      Connection cluster, String name, MatrixSource w, Field chosen, DecodeSite site, Path dir)
      throws IOException {
    Costs costs = CalibrationFile.readOrDefaults(dir, chosen.arithmetic());
    return Loading.planAndSend(
        cluster,
        request().withDecodeAt(site),
        w,
        chosen,
        costs,
        plan -> send(cluster, name, w, plan));
  }

  private static Loaded send(Connection cluster, String name, MatrixSource w, LoadPlan plan)
      throws IOException {
    plan.notices().forEach(Console::notice);
    ModelSpecs.weakening(models(cluster), name, plan).ifPresent(Console::notice);
    RemoteModel model;
    try (ProgressMeter progress = new ProgressMeter("Loading")) {
      model = cluster.load(ModelSpecs.of(name, plan), w, progress::reach);
    }
    model.scaling().lanesNotice().ifPresent(Console::notice);
    return new Loaded(model, plan.toleratedFailures());
  }

  /** For advice only. What keeps a coordinator from listing them is for the load to wait out. */
  private static List<ModelSummary> models(Connection cluster) {
    try {
      return cluster.list();
    } catch (OutpaceException e) {
      return List.of();
    }
  }
}
