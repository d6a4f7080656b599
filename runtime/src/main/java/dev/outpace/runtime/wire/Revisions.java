package dev.outpace.runtime.wire;

import dev.outpace.v1.RevisionId;

/** The order of the catalogue's revisions, as coordinators and edge nodes both judge it. */
public final class Revisions {
  private Revisions() {}

  /**
   * Whether a confirmed revision shows that {@code own} is out of date. Every coordinator had the
   * confirmed one, so one that now has an earlier revision, or a rival of the same number, has lost
   * something since.
   */
  public static boolean outdates(RevisionId confirmed, RevisionId own) {
    return confirmed.getNumber() > 0
        && confirmed.getNumber() >= own.getNumber()
        && !confirmed.equals(own);
  }
}
