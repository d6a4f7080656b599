package dev.outpace.lab.run;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.scheme.Design;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.wire.ModelSpecs;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** W on a cluster, once for each design, under names of its own. Closing drops it. */
final class LoadedModels implements AutoCloseable {
  private final Connection connection;
  private final Observer observer;
  private final String prefix = "bench-" + UUID.randomUUID().toString().substring(0, 8) + "-";
  private final Map<Design, RemoteModel> models = new HashMap<>();

  LoadedModels(Connection connection, Observer observer) {
    this.connection = connection;
    this.observer = observer;
  }

  void load(Trial trial, List<Arm> arms, Interruption interruption) throws IOException {
    List<Design> designs = arms.stream().map(Arm::design).distinct().toList();
    long rows = trial.w().rows();
    observer.begin("Loading W", designs.size() * rows);
    for (Design design : designs) {
      long before = models.size() * rows;
      RemoteModel model =
          connection.load(
              ModelSpecs.of(
                  prefix + (models.size() + 1), trial.quantization(), trial.w().cols(), design),
              trial.w(),
              share -> {
                interruption.check();
                observer.reached(before + (long) (share * (double) rows));
              });
      models.put(design, model);
    }
  }

  RemoteModel of(Arm arm) {
    return Objects.requireNonNull(models.get(arm.design()));
  }

  int count() {
    return models.size();
  }

  @Override
  public void close() {
    try {
      models.values().forEach(model -> connection.drop(model.name()));
    } catch (OutpaceException e) {
      observer.notice("The models %s* were not dropped: %s".formatted(prefix, e.getMessage()));
    }
  }
}
