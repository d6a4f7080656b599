package dev.outpace.coordinator.core.faults;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** Lets an experiment strike a node while it decodes, by withholding that node's result. */
public final class DecoderTraps {
  private final Queue<CompletableFuture<String>> traps = new ArrayDeque<>();

  /** Completes with the name of the next node that is given products to decode. */
  public CompletableFuture<String> set() {
    traps.removeIf(CompletableFuture::isDone);
    CompletableFuture<String> trap = new CompletableFuture<>();
    traps.add(trap);
    return trap;
  }

  public boolean isSet() {
    traps.removeIf(CompletableFuture::isDone);
    return !traps.isEmpty();
  }

  /** Whether a trap has caught this decoder, whose result must then be ignored. */
  public boolean catches(String node) {
    while (!traps.isEmpty()) {
      if (traps.remove().complete(node)) {
        return true;
      }
    }
    return false;
  }
}
