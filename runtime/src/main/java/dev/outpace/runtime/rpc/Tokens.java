package dev.outpace.runtime.rpc;

import dev.outpace.runtime.Credentials;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;

/** How a token travels with a call. */
public final class Tokens {
  public static final Metadata.Key<String> HEADER =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  /** Carries {@link Credentials#emulationKey} beside a user's token. */
  public static final Metadata.Key<String> EMULATION_HEADER =
      Metadata.Key.of("outpace-emulation-key", Metadata.ASCII_STRING_MARSHALLER);

  private Tokens() {}

  public static String headerValue(String token) {
    return "Bearer " + token;
  }

  public static ClientInterceptor presenting(String token) {
    Metadata headers = new Metadata();
    headers.put(HEADER, headerValue(token));
    return MetadataUtils.newAttachHeadersInterceptor(headers);
  }

  /** Presents the right to emulate too, if these credentials have it. */
  public static ClientInterceptor presentingEmulationKey(Credentials credentials) {
    Metadata headers = new Metadata();
    credentials.emulationKeyAtHand().ifPresent(key -> headers.put(EMULATION_HEADER, key));
    return MetadataUtils.newAttachHeadersInterceptor(headers);
  }
}
