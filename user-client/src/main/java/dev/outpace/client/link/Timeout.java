package dev.outpace.client.link;

import java.time.Duration;

/**
 * How long a query may take.
 *
 * @param strict whether {@code length} bounds the whole wait. If not, it bounds the cluster's work
 *     on the query, and an outage; the time that the user's own link takes does not count, for as
 *     long as bytes keep moving.
 * @param spent what has gone by already, such as on learning about the model
 */
public record Timeout(Duration length, boolean strict, Duration spent) {
  /** For a user who has named no timeout, and so has not asked to give up on a slow link. */
  public static final Timeout DEFAULT = new Timeout(Duration.ofSeconds(30), false, Duration.ZERO);

  /** A deadline that holds whatever happens. */
  public static Timeout of(Duration length) {
    return new Timeout(length, true, Duration.ZERO);
  }

  /** This timeout, once so much more has gone by. Only a strict one gets used up. */
  Timeout after(long nanos) {
    return strict ? new Timeout(length, true, spent.plusNanos(nanos)) : this;
  }

  long leftNanos() {
    return length.minus(spent).toNanos();
  }
}
