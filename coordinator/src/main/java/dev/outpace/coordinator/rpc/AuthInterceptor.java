package dev.outpace.coordinator.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.coordinator.transit.TransitMeter;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.Role;
import dev.outpace.runtime.rpc.Tokens;
import dev.outpace.v1.AdminGrpc;
import dev.outpace.v1.EdgesGrpc;
import dev.outpace.v1.InferenceGrpc;
import dev.outpace.v1.UsersGrpc;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets a call in on its headers alone: by its token's rights, and while there is room. */
public final class AuthInterceptor implements ServerInterceptor {
  /** The calls of the public service that are the administrator's. */
  private static final Set<String> CHANGES =
      Set.of(
          InferenceGrpc.getLoadModelMethod().getFullMethodName(),
          InferenceGrpc.getDropModelMethod().getFullMethodName());

  private static final Context.Key<Boolean> MAY_EMULATE = Context.keyWithDefault("emulates", false);

  private final Map<Role, byte[]> headerValues = new EnumMap<>(Role.class);
  private final byte[] emulationKey;

  /** What ends each open call of the health service, oldest first. */
  private final Queue<Consumer<String>> healthCalls = new LinkedBlockingQueue<>();

  /** Users' calls only, so that they cannot crowd out nodes or the administrator. */
  private final Semaphore userCalls = new Semaphore(Limits.USER_CALLS);

  AuthInterceptor(Credentials credentials) throws IOException {
    emulationKey = bytes(credentials.emulationKey());
    for (Role role : Role.values()) {
      headerValues.put(role, Tokens.headerValue(credentials.token(role)).getBytes(UTF_8));
    }
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    MethodDescriptor<Q, A> method = call.getMethodDescriptor();
    if (HealthGrpc.SERVICE_NAME.equals(method.getServiceName())) {
      admitHealthCall();
      return next.startCall(call, headers);
    }
    Role role = roleOf(headers.get(Tokens.HEADER));
    if (role == null) {
      return refuse(
          call,
          Status.UNAUTHENTICATED,
          "The token is missing or belongs to another cluster; use the one in this cluster's credentials folder.");
    }
    if (!allows(role, method)) {
      return refuse(
          call,
          Status.PERMISSION_DENIED,
          "The %s token may not call %s; use a token with that right."
              .formatted(role.label(), method.getBareMethodName()));
    }
    if (role == Role.USER) {
      if (!userCalls.tryAcquire()) {
        return refuse(
            call,
            Status.RESOURCE_EXHAUSTED,
            "The cluster is full, with %d calls open; send fewer at once, or try again."
                .formatted(Limits.USER_CALLS));
      }
      // A call's context is cancelled however the call ends.
      Context.current().addListener(ended -> userCalls.release(), Runnable::run);
    }
    boolean emulates =
        role == Role.ADMIN
            || MessageDigest.isEqual(emulationKey, bytes(headers.get(Tokens.EMULATION_HEADER)));
    Context rights = Context.current().withValue(MAY_EMULATE, emulates);
    Context outer = rights.attach();
    try {
      return next.startCall(call, headers);
    } finally {
      rights.detach(outer);
    }
  }

  /** Whether the call whose handler is just being started may ask for emulation. */
  public static boolean mayEmulate() {
    return MAY_EMULATE.get();
  }

  /**
   * The oldest call makes way, not the newest. Otherwise idle streams could keep out the checks by
   * which clients and orchestrators decide that this coordinator is alive.
   */
  private void admitHealthCall() {
    Consumer<String> refusal = TransitMeter.refusalOfCall();
    healthCalls.add(refusal);
    Context.current().addListener(ended -> healthCalls.remove(refusal), Runnable::run);
    Consumer<String> oldest = healthCalls.size() > Limits.HEALTH_CALLS ? healthCalls.poll() : null;
    if (oldest != null) {
      oldest.accept(
          "The health service has %d calls open, and this was the oldest; close those that are not needed, and call again."
              .formatted(Limits.HEALTH_CALLS));
    }
  }

  private static byte[] bytes(@Nullable String header) {
    return header == null ? new byte[0] : header.getBytes(UTF_8);
  }

  private @Nullable Role roleOf(@Nullable String header) {
    byte[] presented = bytes(header);
    for (Map.Entry<Role, byte[]> known : headerValues.entrySet()) {
      if (MessageDigest.isEqual(known.getValue(), presented)) {
        return known.getKey();
      }
    }
    return null;
  }

  /** A service that is not named here is the administrator's alone. */
  private static boolean allows(Role role, MethodDescriptor<?, ?> method) {
    String service = String.valueOf(method.getServiceName());
    if (service.equals(EdgesGrpc.SERVICE_NAME) || role == Role.EDGE) {
      return service.equals(EdgesGrpc.SERVICE_NAME) && role == Role.EDGE;
    }
    return role == Role.ADMIN
        || (service.equals(InferenceGrpc.SERVICE_NAME)
            && !CHANGES.contains(method.getFullMethodName()))
        || service.equals(UsersGrpc.SERVICE_NAME)
        || service.startsWith("grpc.reflection.")
        || method.getFullMethodName().equals(AdminGrpc.getStatusMethod().getFullMethodName());
  }

  private static <Q> ServerCall.Listener<Q> refuse(
      ServerCall<Q, ?> call, Status status, String why) {
    call.close(status.withDescription(why), new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
