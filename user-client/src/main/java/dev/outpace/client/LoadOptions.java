package dev.outpace.client;

import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.LoadRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** How a model is loaded. Immutable; the values are checked by the load. */
public final class LoadOptions {
  /**
   * A storage of 0.6, the narrowest field that holds W, and a tolerance of 1e-3. The scheme is the
   * planner's choice for whole and real numbers, and rateless-ir for gf2.
   */
  public static final LoadOptions DEFAULT = new LoadOptions(null, null, List.of(), null, null, 0);

  private final @Nullable String scheme;
  private final @Nullable List<Double> storage;
  private final List<Double> speeds;
  private final @Nullable String field;
  private final @Nullable Double tolerance;
  private final int privacy;

  private LoadOptions(
      @Nullable String scheme,
      @Nullable List<Double> storage,
      List<Double> speeds,
      @Nullable String field,
      @Nullable Double tolerance,
      int privacy) {
    this.scheme = scheme;
    this.storage = storage;
    this.speeds = speeds;
    this.field = field;
    this.tolerance = tolerance;
    this.privacy = privacy;
  }

  /**
   * {@return a copy with this scheme}
   *
   * @param name as for {@code --scheme}, such as bd-ir or auto, or the path of a scheme file such
   *     as mine.yaml
   */
  public LoadOptions withScheme(String name) {
    return new LoadOptions(name, storage, speeds, field, tolerance, privacy);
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
    return new LoadOptions(
        scheme, DoubleStream.of(shares).boxed().toList(), speeds, field, tolerance, privacy);
  }

  /**
   * {@return a copy that plans for nodes of these speeds}
   *
   * @param factors how fast edge-1, edge-2 and so on compute; nodes beyond the list have speed 1
   */
  public LoadOptions withSpeeds(double... factors) {
    return new LoadOptions(
        scheme, storage, DoubleStream.of(factors).boxed().toList(), field, tolerance, privacy);
  }

  /**
   * {@return a copy with this field}
   *
   * @param name gf2 (sums modulo 2), int (exact) or real (fixed point)
   */
  public LoadOptions withField(String name) {
    return new LoadOptions(scheme, storage, speeds, name, tolerance, privacy);
  }

  /**
   * {@return a copy with this tolerance} Unless a field is named, this also makes the field real. A
   * finer tolerance takes more work for each vector, and may take more storage.
   *
   * @param share from 1e-9 to 0.1: each entry of an answer is within this share of the length of
   *     its row of W times the length of x
   */
  public LoadOptions withTolerance(double share) {
    return new LoadOptions(scheme, storage, speeds, field, share, privacy);
  }

  /**
   * {@return a copy that keeps the vectors and answers from the edge nodes} Each row of W is then
   * computed by one more node than this, so the nodes must have the storage for as many copies.
   *
   * @param nodes any so many together learn nothing about x or y; 0, the default, lets them see
   *     both
   */
  public LoadOptions withPrivacy(int nodes) {
    return new LoadOptions(scheme, storage, speeds, field, tolerance, nodes);
  }

  /** Checks the values, and reads any scheme file. */
  LoadRequest request() {
    if (storage != null && storage.isEmpty()) {
      throw new BadInputException("There is no storage limit; give one for all, or one for each.");
    }
    return (privacy == 0 ? LoadRequest.DEFAULT : LoadRequest.DEFAULT.withPrivacy(privacy))
        .withScheme(scheme == null ? null : SchemeFiles.resolve(scheme, notice -> {}))
        .withStorage(storage == null ? List.of() : storage)
        .withSpeeds(speeds)
        .withField(field == null ? null : Field.parse(field))
        .withTolerance(tolerance);
  }
}
