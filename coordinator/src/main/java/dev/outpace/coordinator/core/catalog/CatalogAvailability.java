package dev.outpace.coordinator.core.catalog;

import dev.outpace.coordinator.core.Refusal;
import dev.outpace.v1.Ping;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How far a coordinator's catalogue can be trusted.
 *
 * @param ping what every heartbeat tells the nodes of this
 * @param doubt the answer to every question, while the catalogue may be out of date
 * @param missing the answer for each model that the catalogue names, but whose file is not here
 */
public record CatalogAvailability(
    Ping ping, @Nullable Refusal doubt, Map<String, Refusal> missing) {}
