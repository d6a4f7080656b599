package dev.outpace.coordinator.rpc;

import dev.outpace.runtime.Limits;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.UsersGrpc;
import io.grpc.MethodDescriptor;
import io.grpc.health.v1.HealthGrpc;
import java.util.Map;
import java.util.OptionalLong;

/** The longest message that each call of a client may bring. */
public final class MessageLimits {
  /** For calls that carry a name at most. */
  private static final long SMALL_BYTES = 1 << 20;

  /** Anyone may call the health service, and it keeps the name that a watch asks about. */
  private static final long HEALTH_BYTES = 1 << 10;

  /** Parsing copies a message to the heap twice, before anything can judge what it says. */
  public static final long PARSED_BYTES =
      Math.min(Limits.MESSAGE_BYTES, Runtime.getRuntime().maxMemory() / 5);

  private static final Map<String, Long> UNUSUAL =
      Map.of(
          HealthGrpc.getCheckMethod().getFullMethodName(), HEALTH_BYTES,
          HealthGrpc.getWatchMethod().getFullMethodName(), HEALTH_BYTES,
          UsersGrpc.getConnectMethod().getFullMethodName(), PARSED_BYTES,
          AdminGrpc.getLoadMethod().getFullMethodName(), PARSED_BYTES,
          InferenceGrpc.getMultiplyMethod().getFullMethodName(), PARSED_BYTES,
          InferenceGrpc.getLoadModelMethod().getFullMethodName(), PARSED_BYTES,
          // Its parser asks for the heap that it needs.
          InferenceGrpc.getInferMethod().getFullMethodName(), (long) Limits.MESSAGE_BYTES);

  private MessageLimits() {}

  /** Empty for the nodes' calls, which send only what the coordinator has asked them for. */
  static OptionalLong of(String fullMethodName) {
    return EdgesGrpc.SERVICE_NAME.equals(MethodDescriptor.extractFullServiceName(fullMethodName))
        ? OptionalLong.empty()
        : OptionalLong.of(UNUSUAL.getOrDefault(fullMethodName, SMALL_BYTES));
  }
}
