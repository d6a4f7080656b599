package dev.outpace.coding.plan;

/** A parameter of a design that can be set by hand. */
enum Knob {
  OUTER_RATE("--outer-rate", "a rate above 0 and at most 1"),
  INNER_RATE("--inner-rate", "a rate above 0 and at most 1"),
  MIN_PRODUCTS("--min-products", "a number of rows from 1 up"),
  WAIT_FOR("--wait-for", "a number of nodes from 1 up"),
  OVERHEAD("--overhead", "a share of the rows from 0 to 10"),
  BLOCK_ROWS("--block-rows", "a multiple of 8 from 8 up"),
  HEDGE_AFTER("--hedge-after", "a duration from 0 up");

  final String flag;
  final String range;

  Knob(String flag, String range) {
    this.flag = flag;
    this.range = range;
  }

  boolean isSet(DesignRequest request) {
    return switch (this) {
      case OUTER_RATE -> request.outerRate() != null;
      case INNER_RATE -> request.innerRate() != null;
      case MIN_PRODUCTS -> request.minProducts() != null;
      case WAIT_FOR -> request.waitFor() != null;
      case OVERHEAD -> request.overhead() != null;
      case BLOCK_ROWS -> request.blockRows() != null;
      case HEDGE_AFTER -> request.hedgeAfter() != null;
    };
  }
}
