package dev.outpace.coordinator.core.batch;

import org.jspecify.annotations.Nullable;

/**
 * Decides whether a stop may wait. On a small machine, waking a silent node to stop it takes a core
 * from the decoder. A batch that is alone therefore stops only the nodes that are sending, and the
 * others after its answer. A node cannot tell the difference, because those stops leave before any
 * other batch's work does.
 */
final class Stops {
  private int batches;
  private @Nullable Dispatch delayed;

  /** Call this before the batch sends anything. */
  void batchStarts() {
    batches++;
    if (delayed != null) {
      delayed.stopAll();
      delayed = null;
    }
  }

  /**
   * Stops a batch's nodes, or at least those that are sending, unless the answer is all but here.
   */
  void stop(Dispatch dispatch, boolean answerIsNear) {
    if (batches > 1) {
      dispatch.stopAll();
    } else {
      if (!answerIsNear) {
        dispatch.stopSenders();
      }
      delayed = dispatch;
    }
  }

  /** The batch wants more products after all. */
  void resume(Dispatch dispatch) {
    if (dispatch.equals(delayed)) {
      delayed = null;
    }
  }

  int batchesInFlight() {
    return batches;
  }

  void batchEnded() {
    batches--;
  }
}
