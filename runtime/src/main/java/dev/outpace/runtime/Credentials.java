package dev.outpace.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.store.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A folder with a token for each role and, where the cluster uses TLS, its certificate and key. */
public record Credentials(Path folder) {
  /** The name that clients ask for, unless the certificate {@link #names} the host they dial. */
  public static final String TLS_NAME = "outpace";

  public static final String EMULATION_KEY_VARIABLE = "OUTPACE_EMULATION_KEY";

  /** The tag of a dNSName in RFC 5280's GeneralName. */
  private static final int DNS_NAME = 2;

  /** The credentials in their usual place in a cluster's folder. */
  public static Credentials in(Path dir) {
    return new Credentials(dir.resolve("credentials"));
  }

  public Path tokenFile(Role role) {
    return folder.resolve(role.label() + ".token");
  }

  /** The coordinator's certificate, in PEM. Where it exists, connections use TLS. */
  public Path certificate() {
    return folder.resolve("tls.crt");
  }

  /** The certificate's key, in PKCS #8 PEM. Only the coordinator needs it. */
  public Path privateKey() {
    return folder.resolve("tls.key");
  }

  /** Whether the certificate has this host among its DNS names, itself or by a wildcard. */
  public boolean names(String host) throws IOException {
    String wildcard = host.replaceFirst("^[^.]+\\.", "*.");
    try (InputStream in = Files.newInputStream(certificate())) {
      var read = (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
      Collection<List<?>> names = read.getSubjectAlternativeNames();
      return names != null
          && names.stream()
              .filter(name -> name.get(0).equals(DNS_NAME))
              .map(name -> name.get(1).toString())
              .anyMatch(name -> name.equalsIgnoreCase(host) || name.equalsIgnoreCase(wildcard));
    } catch (CertificateException e) {
      throw new IOException(certificate() + " is not a certificate; copy the cluster's again.", e);
    }
  }

  /** Makes the tokens that are missing, readable by the owner only. */
  public void ensureTokens() throws IOException {
    for (Role role : Role.values()) {
      if (!Files.exists(tokenFile(role))) {
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        Settings.write(tokenFile(role), Map.of("token", HexFormat.of().formatHex(secret)));
      }
    }
  }

  /**
   * What shows that a user's call is made by, or for, the holder of the admin token, and so may ask
   * for emulation. It is a one-way function of that token, and gives no other right. A user process
   * of an experiment gets it in {@link #EMULATION_KEY_VARIABLE}, so its host never sees the token.
   */
  public String emulationKey() throws IOException {
    return Hashing.sha256().hashString("emulation:" + token(Role.ADMIN), UTF_8).toString();
  }

  /** The {@link #emulationKey}, if this process has been given it or can read the admin token. */
  public Optional<String> emulationKeyAtHand() {
    try {
      String given = System.getenv(EMULATION_KEY_VARIABLE);
      return Optional.of(given == null ? emulationKey() : given);
    } catch (IOException | BadInputException e) {
      return Optional.empty();
    }
  }

  public String token(Role role) throws IOException {
    if (!Files.exists(tokenFile(role))) {
      throw new BadInputException(
          "There is no %s token at %s; copy it from the cluster's credentials folder, or name that folder with --credentials."
              .formatted(role.label(), tokenFile(role)));
    }
    return Settings.read(tokenFile(role)).get("token");
  }
}
