package dev.outpace.runtime.wire;

import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.Limits;
import dev.outpace.v1.ClusterStatus;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSummary;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The plan of a load, and the request that it came from, on the wire and on disk. */
public final class ModelSpecs {
  private ModelSpecs() {}

  /** What a load is planned for. */
  public static ClusterTraits traits(ClusterStatus cluster) {
    return new ClusterTraits(
        cluster.getSize(),
        cluster.getBatchVectors(),
        cluster.getDelay(),
        cluster.getPaced(),
        cluster.getLink());
  }

  /** The first message of a load. A bad name, or a model that is too large, is refused. */
  public static ModelSpec of(String name, LoadPlan plan) {
    return of(name, plan.quantization(), plan.cols(), plan.design()).toBuilder()
        .setRequest(pack(plan.request()))
        .build();
  }

  /** Likewise for a design that the caller has made, for the stored rows. */
  public static ModelSpec of(String name, Quantization quantization, int cols, Design design) {
    Limits.checkModelName(name);
    Limits.checkModelSize(quantization.arithmetic(), design.rows(), cols);
    ModelSpec.Builder spec =
        ModelSpec.newBuilder()
            .setName(name)
            .setField(quantization.field().label())
            .setCols(cols)
            .setDesign(Designs.pack(design));
    if (quantization.field() == Field.REAL) {
      spec.getPrecisionBuilder()
          .setTolerance(quantization.tolerance())
          .setPlanes(quantization.planes())
          .setPlaneBase(quantization.planeBase());
    }
    return spec.build();
  }

  /** What to say if a load replaces one of these models by a less private one. */
  public static Optional<String> weakening(List<ModelSummary> models, String name, LoadPlan plan) {
    return models.stream()
        .filter(old -> old.getName().equals(name) && old.getPrivate() > plan.design().privacy())
        .findAny()
        .map(
            old ->
                "'%s' was loaded with --private %d, and its users lose that promise with this load; give the same value to keep it."
                    .formatted(name, old.getPrivate()));
  }

  /** Whether it is known that the values of W chose the field, and not its user. */
  public static boolean fieldByValues(ModelSpec spec) {
    ModelSpec.Request request = spec.getRequest();
    return spec.hasRequest() && request.getField().isEmpty() && !request.hasTolerance();
  }

  /**
   * What the model's user asked for, if that was recorded.
   *
   * @param fileScheme asked only if the scheme came from a file, which is not stored
   */
  public static Optional<LoadRequest> request(ModelSpec spec, Supplier<Scheme> fileScheme) {
    if (!spec.hasRequest()) {
      return Optional.empty();
    }
    ModelSpec.Request request = spec.getRequest();
    Scheme builtIn = request.getScheme().isEmpty() ? null : Schemes.named(request.getScheme());
    return Optional.of(
        new LoadRequest(
            request.getSchemeFile() ? fileScheme.get() : builtIn,
            request.getParametersMap(),
            request.getMinimiseP99() ? Objective.P99 : Objective.MEAN,
            request.getStorageList(),
            request.getSpeedsList(),
            request.getDecodeAtUser() ? DecodeSite.USER : DecodeSite.EDGE,
            request.getField().isEmpty() ? null : Field.parse(request.getField()),
            request.hasTolerance() ? request.getTolerance() : null));
  }

  private static ModelSpec.Request pack(LoadRequest request) {
    ModelSpec.Request.Builder packed =
        ModelSpec.Request.newBuilder()
            .putAllParameters(request.parameters())
            .setMinimiseP99(request.objective() == Objective.P99)
            .addAllStorage(request.storage())
            .addAllSpeeds(request.speeds())
            .setDecodeAtUser(request.decodeAt() == DecodeSite.USER);
    if (request.scheme() instanceof FileScheme file) {
      packed.setSchemeFile(true).setOwnAssignment(file.edges().isPresent());
    } else if (request.scheme() != null) {
      packed.setScheme(request.scheme().name());
    }
    if (request.field() != null) {
      packed.setField(request.field().label());
    }
    if (request.tolerance() != null) {
      packed.setTolerance(request.tolerance());
    }
    return packed.build();
  }
}
