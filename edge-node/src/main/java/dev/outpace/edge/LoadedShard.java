package dev.outpace.edge;

import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.scheme.Design;
import dev.outpace.runtime.wire.Decoder;

/** What a node keeps in memory for one version of a model. */
public record LoadedShard(Design design, Shard shard, Decoder decoder) {}
