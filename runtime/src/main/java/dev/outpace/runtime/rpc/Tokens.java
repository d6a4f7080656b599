package dev.outpace.runtime.rpc;

import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;

/** How a token travels with a call. */
public final class Tokens {
  public static final Metadata.Key<String> HEADER =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private Tokens() {}

  public static String headerValue(String token) {
    return "Bearer " + token;
  }

  public static ClientInterceptor presenting(String token) {
    Metadata headers = new Metadata();
    headers.put(HEADER, headerValue(token));
    return MetadataUtils.newAttachHeadersInterceptor(headers);
  }
}
