package dev.outpace.coordinator.core;

import io.grpc.Status;

/** Why a call cannot be served, in words for the user. */
public final class Refusal extends RuntimeException {
  private final Status.Code code;

  public Refusal(Status.Code code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  public static Refusal invalid(String message) {
    return new Refusal(Status.Code.INVALID_ARGUMENT, message);
  }

  public Status status() {
    return code.toStatus().withDescription(getMessage());
  }
}
