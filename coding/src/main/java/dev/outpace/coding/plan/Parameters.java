package dev.outpace.coding.plan;

import dev.outpace.coding.code.reedsolomon.ReedSolomonDecoder;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.Design;

/** The parameters that several schemes share. One that a single scheme has is declared there. */
final class Parameters {
  private static final Values<Double> RATE =
      Values.number("RATE", "a rate above 0 and at most 1", rate -> rate > 0 && rate <= 1);

  static final SchemeParameter<Double> OUTER_RATE =
      new SchemeParameter<>(
          "outer-rate",
          "Ro",
          RATE,
          "The rate of the erasure code, Ro, such as 1/3 (default: the planner's choice).");

  static final SchemeParameter<Double> INNER_RATE =
      new SchemeParameter<>(
          "inner-rate",
          "Ri",
          RATE,
          "One over the copies of a coded row, Ri (default: the planner's choice).");

  static final SchemeParameter<Integer> MIN_PRODUCTS =
      new SchemeParameter<>(
          "min-products",
          "p",
          Values.count("N", "a number of rows from 1 up"),
          "The products to wait for in all, p (default: the planner's choice).");

  static final SchemeParameter<String> DECODER =
      new SchemeParameter<>(
          "decoder",
          "decoder",
          Values.choice(ReedSolomonDecoder.labels()),
          "How mds-ir and mds-r decode (default: berlekamp-massey, the paper's decoder).");

  /** Every scheme takes it without declaring it, since the planner wraps their designs. */
  static final SchemeParameter<Integer> PRIVATE =
      new SchemeParameter<>(
          "private",
          "Z",
          new Values<>(
              "Z",
              "a number of nodes from 0 to " + (Design.MAX_EDGES - 1),
              Integer::valueOf,
              nodes -> nodes >= 0 && nodes < Design.MAX_EDGES),
          "Any Z edge nodes together learn nothing about x or y; each row is computed Z + 1 times (default: 0).");

  private Parameters() {}
}
