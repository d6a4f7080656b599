package dev.outpace.client;

import dev.outpace.v1.ModelSummary;

/** A model that a cluster holds. */
public final class ModelInfo {
  private final ModelSummary summary;

  ModelInfo(ModelSummary summary) {
    this.summary = summary;
  }

  /** {@return the name that it was loaded under} */
  public String name() {
    return summary.getName();
  }

  /** {@return the rows of W, which is the length of an answer} */
  public int rows() {
    return summary.getRows();
  }

  /** {@return the columns of W, which is the length of a vector} */
  public int cols() {
    return summary.getCols();
  }

  /** {@return gf2, int or real} */
  public String field() {
    return summary.getField();
  }

  /**
   * {@return the error allowed in an entry of an answer, as a share of the length of its row of W
   * times the length of x} It is 0 for gf2 and int, which are exact.
   */
  public double tolerance() {
    return summary.getTolerance();
  }

  /** {@return the coding scheme, such as bd-ir} */
  public String scheme() {
    return summary.getScheme();
  }

  /** {@return the kind of code that W is stored with, such as lt} */
  public String code() {
    return summary.getCode();
  }

  /** {@return how many edge nodes together learn nothing about x or y} It is 0 if they see them. */
  public int privacy() {
    return summary.getPrivate();
  }

  @Override
  public String toString() {
    return "%s (%d x %d, %s, %s)".formatted(name(), rows(), cols(), field(), scheme());
  }
}
