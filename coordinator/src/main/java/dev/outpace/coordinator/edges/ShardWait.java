package dev.outpace.coordinator.edges;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.ShardPlacement;
import io.grpc.Status;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * How long a load waits for the nodes to fetch their shards. It waits for the nodes that it needs
 * for as long as shards move, however slowly. It waits for the others only a while longer, and they
 * go on fetching once the model is served.
 */
public final class ShardWait {
  /** The share of the coordinator's work on a load that comes before the shards move. */
  public static final double STARTS_AT = 0.4;

  private static final Duration STALL = Duration.ofSeconds(25);
  private static final Duration LEAST_GRACE = Duration.ofSeconds(10);

  /** A longer gap between two looks means that the coordinator was held up, and not the nodes. */
  private static final long LONGEST_GAP_NANOS = 1_000_000_000;

  private final String model;
  private long lookedNanos;
  private long waitedNanos;
  private long stalledNanos;
  private long progress;
  private OptionalLong graceEndsNanos = OptionalLong.empty();

  public ShardWait(String model, long nowNanos) {
    this.model = model;
    this.lookedNanos = nowNanos;
  }

  /** Whether to serve the model now. Throws a {@link Refusal} if waiting has become hopeless. */
  public boolean isOver(ShardPlacement placement, long nowNanos) {
    long gapNanos = Math.min(nowNanos - lookedNanos, LONGEST_GAP_NANOS);
    lookedNanos = nowNanos;
    waitedNanos += gapNanos;
    stalledNanos = placement.progress() == progress ? stalledNanos + gapNanos : 0;
    progress = placement.progress();
    boolean stalled = stalledNanos >= STALL.toNanos();
    if (placement.servable()) {
      // A node that takes over three times as long as the needed ones is crawling.
      long endNanos = waitedNanos + Math.max(LEAST_GRACE.toNanos(), 2 * waitedNanos);
      graceEndsNanos = OptionalLong.of(graceEndsNanos.orElse(endNanos));
      return stalled || waitedNanos >= graceEndsNanos.getAsLong();
    }
    if (stalled) {
      throw new Refusal(
          Status.Code.FAILED_PRECONDITION,
          "No shard of '%s' has moved for %d s, and the model cannot be served without %s; check their links and logs, and load it again."
              .formatted(model, STALL.toSeconds(), String.join(", ", placement.fetching())));
    }
    return false;
  }
}
