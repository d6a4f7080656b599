package dev.outpace.client.link;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.runtime.wire.Scalings;
import dev.outpace.v1.Description;
import dev.outpace.v1.ModelSummary;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One version of a model, as a client knows it. Safe for many threads. */
public final class RemoteModel {
  private final Description description;
  private final @Nullable ModelSummary summary;
  private final Design design;
  private final Scaling scaling;
  private final Decoder decoder;

  RemoteModel(Description description, @Nullable ModelSummary summary) {
    this.summary = summary;
    this.description = description;
    this.design = Designs.unpack(description.getManifest().getSpec().getDesign());
    this.scaling = Scalings.unpack(description.getManifest());
    this.decoder = new Decoder(design, scaling.field().arithmetic());
  }

  /** The same model with a decoder of its own, for a user that must share no work with others. */
  public RemoteModel copy() {
    return new RemoteModel(description, summary);
  }

  /** Its line in the list of models at the moment of its load, if this client loaded it. */
  public Optional<ModelSummary> summary() {
    return Optional.ofNullable(summary);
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

  /** The rows of W, which is the length of an answer. */
  public int rows() {
    return scaling.rows();
  }

  /** Whether the values of W chose its field, and not whoever loaded it. */
  public boolean fieldByValues() {
    return ModelSpecs.fieldByValues(description.getManifest().getSpec());
  }

  public int cols() {
    return scaling.cols();
  }

  /** The most vectors that one query may hold. */
  public int maxVectors() {
    return description.getMaxVectors();
  }

  Description description() {
    return description;
  }

  Decoder decoder() {
    return decoder;
  }
}
