package dev.outpace.client;

import dev.outpace.coding.plan.Schemes;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** How a model is loaded. Immutable; the values are checked by the load. */
public final class LoadOptions {
  /** The scheme rateless-ir, a storage of 0.6, and the narrowest field that holds W. */
  public static final LoadOptions DEFAULT = new LoadOptions(Schemes.DEFAULT, null, List.of(), null);

  final String scheme;
  final @Nullable List<Double> storage;
  final List<Double> speeds;
  final @Nullable String field;

  private LoadOptions(
      String scheme, @Nullable List<Double> storage, List<Double> speeds, @Nullable String field) {
    this.scheme = scheme;
    this.storage = storage;
    this.speeds = speeds;
    this.field = field;
  }

  /**
   * {@return a copy with this scheme}
   *
   * @param name as for {@code --scheme}, such as bd-ir or auto, or the path of a scheme file such
   *     as mine.yaml
   */
  public LoadOptions withScheme(String name) {
    return new LoadOptions(name, storage, speeds, field);
  }

  /**
   * {@return a copy with a scheme of your own}
   *
   * @param file a scheme in YAML, which the load reads. It may be removed afterwards.
   */
  public LoadOptions withSchemeFile(Path file) {
    return withScheme(file.toAbsolutePath().toString());
  }

  /**
   * {@return a copy with this storage limit}
   *
   * @param share what each edge node may hold, as a share of W
   */
  public LoadOptions withStorage(double share) {
    return withStorage(new double[] {share});
  }

  /**
   * {@return a copy with a storage limit for each node}
   *
   * @param shares what edge-1, edge-2 and so on may hold, each as a share of W
   */
  public LoadOptions withStorage(double... shares) {
    return new LoadOptions(scheme, DoubleStream.of(shares).boxed().toList(), speeds, field);
  }

  /**
   * {@return a copy that plans for nodes of these speeds}
   *
   * @param factors how fast edge-1, edge-2 and so on compute; nodes beyond the list have speed 1
   */
  public LoadOptions withSpeeds(double... factors) {
    return new LoadOptions(scheme, storage, DoubleStream.of(factors).boxed().toList(), field);
  }

  /**
   * {@return a copy with this field}
   *
   * @param name gf2 (sums modulo 2), int (exact) or real (fixed point)
   */
  public LoadOptions withField(String name) {
    return new LoadOptions(scheme, storage, speeds, name);
  }
}
