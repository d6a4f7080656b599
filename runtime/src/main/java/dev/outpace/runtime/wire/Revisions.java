package dev.outpace.runtime.wire;

import dev.outpace.v1.RevisionId;

/** The order of the catalogue's revisions, as coordinators and edge nodes both judge it. */
public final class Revisions {
  /** Of the coordinators' file {@code catalog} and the edge nodes' file {@code revision}. */
  public static final int FORMAT = 3;

  private Revisions() {}

  /**
   * Whether a confirmed revision shows that {@code own} is out of date. Every coordinator had the
   * confirmed one, so one that now has an earlier revision, or a rival of the same number, has lost
   * something since. A revision that names no cluster may belong to any.
   */
  public static boolean outdates(RevisionId confirmed, RevisionId own) {
    return (own.getCluster() == 0 || own.getCluster() == confirmed.getCluster())
        && (confirmed.getNumber() > own.getNumber()
            || (confirmed.getNumber() == own.getNumber()
                && confirmed.getChange() != own.getChange()));
  }

  /** Whether an edge node stores this confirmed revision in place of the one that it has. */
  public static boolean supersedes(RevisionId confirmed, RevisionId witnessed) {
    return (confirmed.getCluster() != 0 && confirmed.getCluster() != witnessed.getCluster())
        || confirmed.getNumber() > witnessed.getNumber();
  }

  /** The number of the latest revision, up to this one, that was made for several coordinators. */
  public static long lastShared(RevisionId id) {
    if (id.getCluster() != 0) {
      return id.getLastShared();
    }
    // In format 2 all were, but for the one that marked a time alone, whose change is 0.
    return id.getChange() == 0 ? Math.max(0, id.getNumber() - 1) : id.getNumber();
  }

  /** Whether it, or any revision before it, was made for several coordinators. */
  public static boolean everShared(RevisionId id) {
    return lastShared(id) > 0;
  }

  /** Whether it was made for several coordinators. */
  public static boolean isShared(RevisionId id) {
    return id.getNumber() > 0 && lastShared(id) == id.getNumber();
  }
}
