package dev.outpace.client.link;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Description;

/** One version of a model, as a client knows it. Safe for many threads. */
public final class RemoteModel {
  private final Description description;
  private final Design design;
  private final Scaling scaling;
  private final Decoder decoder;

  RemoteModel(Description description) {
    this.description = description;
    this.design = Designs.unpack(description.getManifest().getSpec().getDesign());
    this.scaling = Scalings.unpack(description.getManifest());
    this.decoder = new Decoder(design, scaling.field().arithmetic());
  }

  public String name() {
    return description.getManifest().getSpec().getName();
  }

  public long version() {
    return description.getManifest().getSpec().getVersion();
  }

  public Design design() {
    return design;
  }

  public Scaling scaling() {
    return scaling;
  }

  public Arithmetic arithmetic() {
    return scaling.field().arithmetic();
  }

  public int cols() {
    return scaling.cols();
  }

  /** The most vectors that one query may hold. */
  public int maxVectors() {
    return description.getMaxVectors();
  }

  /** The width at which the coordinator closes a batch. */
  public int batchVectors() {
    return description.getBatchVectors();
  }

  Decoder decoder() {
    return decoder;
  }
}
