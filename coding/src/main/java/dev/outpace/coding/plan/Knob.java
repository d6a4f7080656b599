package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import org.jspecify.annotations.Nullable;

/** A parameter of a design that can be set by hand. */
enum Knob {
  OUTER_RATE("--outer-rate", "a rate above 0 and at most 1"),
  INNER_RATE("--inner-rate", "a rate above 0 and at most 1"),
  MIN_PRODUCTS("--min-products", "a number of rows from 1 up"),
  WAIT_FOR("--wait-for", "a number of nodes from 1 up"),
  OVERHEAD("--overhead", "a share of the rows from 0 to 10"),
  BLOCK_ROWS("--block-rows", "a multiple of 8 from 8 up"),
  HEDGE_AFTER("--hedge-after", "a duration from 0 up"),
  SPIKE("--spike", "a degree from 1 up"),
  ZETA("--zeta", "a probability above 0 and below 1"),
  FAILURE_TARGET("--failure-target", "a probability from 1e-12 to 0.5");

  final String flag;
  private final String range;

  Knob(String flag, String range) {
    this.flag = flag;
    this.range = range;
  }

  boolean isSet(DesignRequest request) {
    return valueIn(request) != null;
  }

  @Nullable Object valueIn(DesignRequest request) {
    return switch (this) {
      case OUTER_RATE -> request.outerRate();
      case INNER_RATE -> request.innerRate();
      case MIN_PRODUCTS -> request.minProducts();
      case WAIT_FOR -> request.waitFor();
      case OVERHEAD -> request.overhead();
      case BLOCK_ROWS -> request.blockRows();
      case HEDGE_AFTER -> request.hedgeAfter();
      case SPIKE -> request.lt().spike();
      case ZETA -> request.lt().zeta();
      case FAILURE_TARGET -> request.lt().failureTarget();
    };
  }

  void require(boolean valid, @Nullable Object value) {
    if (!valid) {
      throw new BadInputException(flag + " is " + value + "; give " + range + ".");
    }
  }
}
