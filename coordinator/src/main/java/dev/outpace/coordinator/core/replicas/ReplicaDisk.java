package dev.outpace.coordinator.core.replicas;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.Revision;
import java.util.List;
import java.util.function.Consumer;

/** What a {@link Replica} needs done. No call blocks, and each callback runs later, on the loop. */
public interface ReplicaDisk {
  /**
   * Copies a version from another coordinator, under a temporary name that a restart forgets.
   * Exactly one callback follows.
   *
   * @return breaks the transfer off
   */
  Runnable copy(int from, long version, Consumer<Model> copied, Consumer<String> failed);

  /**
   * Makes the revision durable: gives these of its versions their names, deletes the files that it
   * has retired, and sets aside any others. After a crash, either it counts or the one before does.
   */
  void store(Revision revision, List<Model> models, Runnable stored, Consumer<String> failed);

  /** Lets go of a version that the stored revision does not name. */
  void discard(long version);
}
