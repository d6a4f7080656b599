package dev.outpace.runtime.request;

import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.numbers.Scaling;
import dev.outpace.v1.Description;
import dev.outpace.v1.Packed;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One request's way to the model of some name. Calls and callbacks are on the loop's thread, and a
 * callback may come before its call has returned. {@code spentNanos} is how much of the request's
 * timeout has gone by already.
 */
public interface ModelLink {
  /** A version of the model, with the widths of query that the cluster has memory for. */
  record Version(Scaling scaling, Description description) {
    long id() {
      return description.getManifest().getSpec().getVersion();
    }
  }

  /** Hears once how a query ended. It calls the link again only in a later turn of the loop. */
  interface Listener {
    /** A row of products for each lane. Getting them is a calculation, for any thread. */
    void answered(Supplier<Matrix> products);

    /** The model has been replaced, or the memory for its queries has shrunk. */
    void outdated();

    void full(Throwable refusal);

    void failed(Throwable cause);
  }

  /** Looks up the version that has the name now. */
  void find(long spentNanos, Consumer<Version> found, Consumer<Throwable> failed);

  /** Sends lanes to the version that was found last. The result withdraws the query. */
  Runnable query(Packed lanes, long spentNanos, Listener listener);
}
