package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.Progress;
import dev.outpace.cli.plan.NodeOptions;
import dev.outpace.cli.plan.ParameterOptions;
import dev.outpace.cli.plan.SchemeNames;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.Loading;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planned;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.lab.calibration.CalibrationFile;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.nio.file.Path;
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
          "One of ${COMPLETION-CANDIDATES}; or a scheme file such as mine.yaml (default: rateless-ir).")
  String scheme = Schemes.DEFAULT;

  @Mixin NodeOptions nodes = new NodeOptions();

  @Option(
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "Sums modulo 2, exact integers or fixed point (default: by the values).")
  @Nullable String field;

  @Mixin ParameterOptions design = new ParameterOptions();

  private @Nullable DesignRequest request;

  /** A model that has been loaded, and how many lost nodes the planner found that it survives. */
  record Loaded(RemoteModel model, int toleratedFailures) {}

  /** Checks the flags and reads any scheme file, before anything slow starts. */
  DesignRequest request() {
    if (request == null) {
      request =
          design
              .request(SchemeFiles.resolve(scheme, Console::notice))
              .withStorageGiven(nodes.storageGiven());
    }
    return request;
  }

  /** The field that was asked for, or else the narrowest that holds all of these. */
  Field field(MatrixSource w, MatrixSource... others) throws IOException {
    Field chosen = field != null ? Field.parse(field) : Loading.narrowestField(w, Field.GF2);
    if (field == null) {
      for (MatrixSource other : others) {
        chosen = Loading.narrowestField(other, chosen);
      }
      Console.notice(
          switch (chosen) {
            case GF2 ->
                "The values are all 0 or 1, so the field is gf2 and sums are taken modulo 2; for ordinary sums use --field int.";
            case INT ->
                "The values are whole numbers, so the field is int and answers are exact; for fractional vectors use --field real.";
            case REAL ->
                "The values are not all whole numbers, so the field is real, in fixed point; --field chooses another.";
          });
    }
    Limits.checkModelSize(chosen.arithmetic(), w.rows(), w.cols());
    return chosen;
  }

  /** Plans with the costs that {@code calibrate} left in {@code dir}, if any, and loads. */
  Loaded load(
      Connection cluster, String name, MatrixSource w, Field chosen, DecodeSite site, Path dir)
      throws IOException {
    Setting setting =
        nodes.applyTo(Loading.setting(cluster.status(), w, chosen)).withDecodeAt(site);
    Costs costs = CalibrationFile.readOrDefaults(dir, chosen.arithmetic());
    Planned planned = Planner.best(setting, request(), costs);
    planned.notices().forEach(Console::notice);
    try (Progress progress = new Progress("Loading", w.rows())) {
      return new Loaded(
          cluster.load(name, w, chosen, planned.design(), progress::stepTo),
          planned.toleratedFailures());
    }
  }
}
