package dev.outpace.client;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.Schemes;
import org.jspecify.annotations.Nullable;

/** How a model is loaded. Immutable; the values are checked by the load. */
public final class LoadOptions {
  /** The scheme rateless-ir, a storage of 0.6, and the narrowest field that holds W. */
  public static final LoadOptions DEFAULT =
      new LoadOptions(Schemes.DEFAULT, Setting.PAPER.storage(), null);

  final String scheme;
  final double storage;
  final @Nullable String field;

  private LoadOptions(String scheme, double storage, @Nullable String field) {
    this.scheme = scheme;
    this.storage = storage;
    this.field = field;
  }

  /**
   * {@return a copy with this scheme}
   *
   * @param name as for {@code --scheme}, such as bd-ir or auto
   */
  public LoadOptions withScheme(String name) {
    return new LoadOptions(name, storage, field);
  }

  /**
   * {@return a copy with this storage limit}
   *
   * @param share what each edge node may hold, as a share of W
   */
  public LoadOptions withStorage(double share) {
    return new LoadOptions(scheme, share, field);
  }

  /**
   * {@return a copy with this field}
   *
   * @param name gf2 (sums modulo 2), int (exact) or real (fixed point)
   */
  public LoadOptions withField(String name) {
    return new LoadOptions(scheme, storage, name);
  }
}
