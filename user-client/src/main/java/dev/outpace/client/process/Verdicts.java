package dev.outpace.client.process;

import dev.outpace.v1.UserNote.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A request has one verdict, however many users and processes share it. */
public final class Verdicts {
  private static final Comparator<Verdict> WORSE =
      Comparator.comparingInt(Verdict::getStatusValue).thenComparingLong(Verdict::getWallNanos);

  private Verdicts() {}

  /**
   * That of the user who fared worst. Its wait for other users becomes the time from its own end to
   * the moment at which the last user really had its answer.
   */
  public static Verdict worst(List<Verdict> verdicts) {
    Verdict worst = Collections.max(verdicts, WORSE);
    long lastNanos =
        verdicts.stream()
            .mapToLong(each -> each.getWallNanos() + each.getUserWaitNanos())
            .max()
            .orElseThrow();
    return worst.toBuilder().setUserWaitNanos(lastNanos - worst.getWallNanos()).build();
  }
}
