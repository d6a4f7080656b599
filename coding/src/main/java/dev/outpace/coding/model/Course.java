package dev.outpace.coding.model;

/** How one request went in the model: its latency, and what each node had done by the stop. */
public final class Course {
  private final LatencyModel model;
  private final Timeline timeline;
  private final int[] done;
  private final double[] waitNanos;
  private final Latency latency;

  /** {@code waitNanos} may be empty, if no node had to wait. */
  Course(LatencyModel model, Timeline timeline, int[] done, double[] waitNanos, Latency latency) {
    this.model = model;
    this.timeline = timeline;
    this.done = done;
    this.waitNanos = waitNanos;
    this.latency = latency;
  }

  public Latency latency() {
    return latency;
  }

  /** The rows whose products a node delivered. */
  public long products(int node) {
    return (long) done[node] * model.computation.schedule.symbolRows();
  }

  /** When its last product arrived, or 0 if none did. */
  public double lastMillis(int node) {
    return Math.max(0, timeline.last(done, node)) / 1e6;
  }

  /** How long it was busy with earlier requests. */
  public double waitMillis(int node) {
    return node < waitNanos.length ? waitNanos[node] / 1e6 : 0;
  }

  /** The rows whose products go to the decoder. */
  public long usedProducts() {
    return (long) model.computation.set.keptSymbols(done)
        * model.computation.schedule.productsPerSymbol();
  }

  /** The node that decodes, or -1 if none does. */
  public int decoder() {
    return model.decoder(timeline, done);
  }
}
