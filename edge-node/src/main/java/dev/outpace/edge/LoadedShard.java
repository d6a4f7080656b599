package dev.outpace.edge;

import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * What a node keeps in memory for one version of a model.
 *
 * @param decoder null if the code's tables do not fit, so that this node only multiplies
 */
public record LoadedShard(Design design, Shard shard, @Nullable Decoder decoder) {}
