package dev.outpace.coordinator.inference;

import dev.outpace.coordinator.ModelStore;
import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.runtime.rpc.NettyLoop;
import java.util.concurrent.Executor;

/**
 * What the calls of the public service work with.
 *
 * @param core for the thread of {@code loop}
 * @param store blocks, so it is for the threads of {@code pool}
 */
public record Backend(NettyLoop loop, CoordinatorCore core, ModelStore store, Executor pool) {}
