package dev.outpace.client.link;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.runtime.Endpoint;
import io.grpc.Status;
import javax.net.ssl.SSLException;

/** Turns gRPC statuses into errors for users. */
final class Errors {
  private Errors() {}

  static OutpaceException of(Status status, Endpoint endpoint) {
    for (Throwable cause = status.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException) {
        return new OutpaceException(
            Reason.UNAVAILABLE,
            "The coordinator does not hold the certificate %s; copy it again from the cluster's credentials folder."
                .formatted(endpoint.credentials().certificate()));
      }
    }
    if (isOutage(status)) {
      return new OutpaceException(Reason.UNAVAILABLE, endpoint.absent());
    }
    if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
      return new OutpaceException(
          Reason.TIMEOUT, "The coordinator did not answer in time; check that it is not paused.");
    }
    return of(status.getCode(), String.valueOf(status.getDescription()));
  }

  static OutpaceException of(Status.Code code, String message) {
    Reason reason =
        switch (code) {
          case INVALID_ARGUMENT -> Reason.BAD_INPUT;
          case NOT_FOUND -> Reason.NOT_FOUND;
          case UNAUTHENTICATED, PERMISSION_DENIED -> Reason.DENIED;
          case UNAVAILABLE, FAILED_PRECONDITION -> Reason.UNAVAILABLE;
          case RESOURCE_EXHAUSTED -> Reason.OVERLOADED;
          case DEADLINE_EXCEEDED -> Reason.TIMEOUT;
          case ABORTED -> Reason.STALE;
          default -> Reason.FAILED;
        };
    return new OutpaceException(reason, message);
  }

  /** Whether the connection failed, as against the coordinator refusing something. */
  static boolean isOutage(Status status) {
    return switch (status.getCode()) {
      case UNAVAILABLE, CANCELLED, UNKNOWN -> true;
      default -> false;
    };
  }
}
