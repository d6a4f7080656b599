package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.Design;
import java.util.List;

/**
 * The planner's choice.
 *
 * @param toleratedFailures how many nodes, whichever they are, may never answer. The design's own
 *     figure counts symbols, while this one tests their rank where counting does not settle it.
 * @param notices sentences to show the user
 * @param explanations those of them that only explain a choice or a cost, and warn of nothing
 */
public record Planned(
    Design design, int toleratedFailures, List<String> notices, List<String> explanations) {}
