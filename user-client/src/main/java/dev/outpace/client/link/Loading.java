package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.files.NonZeros;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.runtime.wire.ModelFit;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.ClusterStatus;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.DoubleConsumer;

/** The choices that come before a load, when the user has left them open. */
public final class Loading {
  /** How often a load is planned, if the cluster keeps changing under it. */
  private static final int ATTEMPTS = 3;

  /** So many values are read in no time, and make it likely that a refusal names W's true field. */
  private static final int GLANCE = 1 << 22;

  /** Sends W under a plan. */
  public interface Sender<T> {
    T send(LoadPlan plan) throws IOException;
  }

  private Loading() {}

  /** The first field, from {@code least} on, that holds every value. */
  public static Field narrowestField(MatrixSource matrix, Field least) throws IOException {
    Field[] field = {least};
    NonZeros.readValues(
        matrix,
        (row, values) -> {
          field[0] = field[0].widened(values);
          return field[0] != Field.REAL;
        });
    return field[0];
  }

  /**
   * The first field that holds every value of W. The search ends with a refusal as soon as W cannot
   * fit on this cluster in the field that it needs so far.
   *
   * @param progress told what share of the rows has been read
   */
  public static Field fittingField(ClusterStatus cluster, MatrixSource w, DoubleConsumer progress)
      throws IOException {
    Field[] field = {Field.GF2};
    long[] seen = {0};
    Set<Field> checked = EnumSet.noneOf(Field.class);
    NonZeros.readValues(
        w,
        (row, values) -> {
          field[0] = field[0].widened(values);
          seen[0] += values.length;
          if ((field[0] != Field.GF2 || seen[0] > GLANCE) && checked.add(field[0])) {
            ModelFit.check(cluster, Quantization.of(field[0]), w.rows(), w.cols());
          }
          progress.accept((row + 1.0) / w.rows());
          return field[0] != Field.REAL;
        });
    return field[0];
  }

  /** What to plan for: this W on this cluster, at the default tolerance. */
  public static Setting setting(ClusterStatus cluster, MatrixSource w, Field field) {
    return ModelSpecs.traits(cluster)
        .setting(w.rows(), w.cols(), field.arithmetic(), Costs.defaults(field.arithmetic()));
  }

  /** Plans for the cluster as it is and sends; and again, if the cluster has changed meanwhile. */
  public static <T> T planAndSend(
      Connection cluster,
      LoadRequest request,
      MatrixSource w,
      Field field,
      Costs costs,
      Sender<T> sender)
      throws IOException {
    Quantization quantization = LoadPlan.quantization(request, field, w.cols());

    for (int attempt = 1; ; attempt++) {
      ClusterStatus status = cluster.status();
      ModelFit.check(status, quantization, w.rows(), w.cols());
      ClusterTraits traits = ModelSpecs.traits(status);
      try {
        return sender.send(LoadPlan.of(request, quantization, w.rows(), w.cols(), traits, costs));
      } catch (OutpaceException e) {
        if (e.reason() != OutpaceException.Reason.STALE
            || attempt == ATTEMPTS
            || ModelSpecs.traits(cluster.status()).equals(traits)) {
          throw e;
        }
      }
    }
  }
}
