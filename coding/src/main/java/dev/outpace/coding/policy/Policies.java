package dev.outpace.coding.policy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** The policies that a request may name. Safe for many threads. */
public final class Policies {
  public static final Policy ALL = new WholeQueues();
  public static final Policy QUOTAS = new Quotas();

  private static final Map<String, Policy> BY_NAME = new ConcurrentSkipListMap<>();

  static {
    register(ALL);
    register(QUOTAS);
  }

  private Policies() {}

  public static void register(Policy policy) {
    if (BY_NAME.putIfAbsent(policy.name(), policy) != null) {
      throw new IllegalArgumentException("the policy '" + policy.name() + "' exists already");
    }
  }

  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /** Refuses an unknown name. */
  public static Policy named(String name) {
    Policy policy = BY_NAME.get(name);
    if (policy == null) {
      throw new BadInputException(
          "'%s' is not a policy; choose %s.".formatted(name, String.join(" or ", names())));
    }
    return policy;
  }

  /** What a cluster or an experiment uses unless told: the paper's policy at the paper's pace. */
  public static Policy usual(boolean papersPace) {
    return papersPace ? ALL : QUOTAS;
  }

  /** The policy under which a design runs: the one asked for, unless the design brings its own. */
  public static Policy of(Schedule schedule, Policy asked) {
    Hedge hedge = schedule.hedge();
    return hedge == null ? asked : new Hedging(hedge);
  }
}
