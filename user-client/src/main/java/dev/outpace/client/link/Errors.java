package dev.outpace.client.link;

import com.google.common.base.Throwables;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.coding.Durations;
import dev.outpace.runtime.Endpoint;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.channel.ConnectTimeoutException;
import io.grpc.netty.shaded.io.netty.handler.ssl.NotSslRecordException;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;

/** Turns gRPC statuses into errors for users. */
final class Errors {
  private static final String CHECK =
      "; check that it is not paused, and that the network still reaches it.";
  private static final String LOST =
      "The connection to the coordinator broke; see with 'outpace cluster status' that it is running, and try again.";

  private Errors() {}

  /**
   * Why a call ended.
   *
   * @param heard whether the coordinator had said anything on this call
   */
  static OutpaceException of(Status status, Endpoint endpoint, boolean heard) {
    // Every failed handshake is an SSLException, whatever the reason; only its causes tell which.
    if (causedBy(status, CertificateException.class)) {
      return new OutpaceException(
          Reason.UNAVAILABLE,
          "The coordinator does not hold the certificate %s; copy it again from the cluster's credentials folder."
              .formatted(endpoint.credentials().certificate()));
    }
    if (causedBy(status, NotSslRecordException.class)) {
      return new OutpaceException(
          Reason.UNAVAILABLE,
          "The coordinator does not speak TLS, though there is a certificate at %s; check the address, or pass --insecure if the cluster was started with it."
              .formatted(endpoint.credentials().certificate()));
    }
    if (isSilence(status)) {
      return new OutpaceException(Reason.TIMEOUT, "The coordinator did not answer in time" + CHECK);
    }
    if (isCut(status)) {
      return new OutpaceException(
          Reason.FAILED,
          "A proxy before the coordinator cut the call off (%s), most likely for its size: nginx counts a whole gRPC stream against client_max_body_size, so set that to 0. Otherwise see the proxy's log, and 'outpace cluster status'."
              .formatted(status.getCode() == Status.Code.INTERNAL ? "RST_STREAM" : "HTTP 413"));
    }
    if (isOutage(status)) {
      return new OutpaceException(Reason.UNAVAILABLE, heard ? LOST : endpoint.absent());
    }
    return of(status.getCode(), String.valueOf(status.getDescription()));
  }

  static OutpaceException silent(Duration length) {
    return new OutpaceException(
        Reason.TIMEOUT,
        "The coordinator said nothing for "
            + Durations.format(length.truncatedTo(ChronoUnit.MILLIS))
            + CHECK);
  }

  static OutpaceException noMemory(String what) {
    return new OutpaceException(
        Reason.FAILED,
        "This process's heap of %d MiB is too small %s; raise its -Xmx, or decode at the edge."
            .formatted(Runtime.getRuntime().maxMemory() >> 20, what));
  }

  static OutpaceException closed() {
    return new OutpaceException(Reason.FAILED, "The client is closed; connect again.");
  }

  static OutpaceException interrupted() {
    Thread.currentThread().interrupt();
    return new OutpaceException(Reason.FAILED, "The thread was interrupted while it waited.");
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
      default -> isCut(status);
    };
  }

  /**
   * Whether a proxy ended the call, as nginx does past its limit on a request's size: with HTTP 413
   * until the coordinator has said something, and with a reset from then on. gRPC tells these from
   * the coordinator's own errors only in words.
   */
  static boolean isCut(Status status) {
    String words = String.valueOf(status.getDescription());
    return switch (status.getCode()) {
      case INTERNAL -> words.startsWith("RST_STREAM");
      case UNKNOWN -> words.startsWith("HTTP status code 413");
      default -> false;
    };
  }

  /** Whether connecting ran out of time. A paused process's kernel still accepts connections. */
  private static boolean isSilence(Status status) {
    return causedBy(status, SslHandshakeTimeoutException.class)
        || causedBy(status, ConnectTimeoutException.class);
  }

  private static boolean causedBy(Status status, Class<? extends Throwable> type) {
    return status.getCause() != null
        && Throwables.getCausalChain(status.getCause()).stream().anyMatch(type::isInstance);
  }
}
