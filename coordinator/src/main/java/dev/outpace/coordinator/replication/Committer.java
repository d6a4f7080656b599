package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.v1.CoordinatorStatus;
import io.grpc.BindableService;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes changes to the catalogue count, on one coordinator or on several. Its methods block, so it
 * is never for the loop.
 */
public interface Committer extends AutoCloseable {
  /** Serves what the folder holds. Call it before the port is open. */
  void open(CoordinatorStatus identity) throws IOException;

  /** What other coordinators call. */
  default List<BindableService> services() {
    return List.of();
  }

  /** The port is open. */
  void listening(String address);

  /** Throws a {@link Refusal} if a change cannot succeed now, so that no upload is in vain. */
  default void awaitWritable(Runnable checkWanted) {}

  /**
   * Returns once the change is durable and served, or throws a {@link Refusal}.
   *
   * @param model the new version that the edit names, if any; from here on, the committer discards
   *     it from the folder if it must go
   * @param checkWanted runs now and then during a wait, and may throw to end it
   */
  void commit(@Nullable Model model, Edit edit, Runnable checkWanted) throws IOException;

  /** Whether this coordinator knows the catalogue. It does not block. */
  default boolean serves() {
    return true;
  }

  /** Every coordinator, as this one sees them. */
  List<CoordinatorStatus> statuses();

  @Override
  default void close() {}
}
