package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.Design;
import java.util.List;

/**
 * The planner's choice.
 *
 * @param notices sentences to show the user
 */
public record Planned(Design design, List<String> notices) {}
