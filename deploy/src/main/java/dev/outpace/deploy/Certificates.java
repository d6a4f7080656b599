package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.store.PendingFile;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.util.Date;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** Makes the self-signed certificate that the coordinator serves and everyone else pins. */
public final class Certificates {
  // A pinned certificate gains nothing from expiring, and hosts need not agree on the time.
  private static final Instant FROM = Instant.EPOCH;
  private static final Instant UNTIL = Instant.parse("9999-12-31T23:59:59Z");

  /** The last label starts with a letter, which rules out an IP address. */
  private static final Pattern HOST_NAME =
      Pattern.compile(
          "(\\*\\.(?=.+\\.))?((?!-)[a-z0-9-]{1,63}(?<!-)\\.)*[a-z][a-z0-9-]{0,62}(?<!-)",
          Pattern.CASE_INSENSITIVE);

  private Certificates() {}

  /**
   * Writes a key and a certificate, readable by the owner only, unless there is a certificate.
   *
   * @param hosts the names that it must have besides {@link Credentials#TLS_NAME}
   */
  public static void ensure(Credentials credentials, String... hosts) throws IOException {
    for (String host : hosts) {
      if (!HOST_NAME.matcher(host).matches()) {
        throw new BadInputException(
            "'%s' is not a host name; write one such as outpace.example.org, without a port."
                .formatted(host));
      }
      if (Files.exists(credentials.certificate()) && !credentials.names(host)) {
        throw new BadInputException(
            "The certificate %s lacks the name %s; remove it to have a new one made, and give that to every node and client."
                .formatted(credentials.certificate(), host));
      }
    }
    if (Files.exists(credentials.certificate())) {
      if (!Files.exists(credentials.privateKey())) {
        throw new BadInputException(
            "The certificate %s has no key %s; copy the key there, or remove the certificate to have both made anew."
                .formatted(credentials.certificate(), credentials.privateKey()));
      }
      return;
    }
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      // The certificate is written last, because its presence turns TLS on.
      writePem(credentials.privateKey(), "PRIVATE KEY", keys.getPrivate().getEncoded());
      writePem(credentials.certificate(), "CERTIFICATE", selfSigned(keys, hosts));
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("This Java cannot make a P-256 certificate; use a complete JDK.", e);
    }
  }

  private static byte[] selfSigned(KeyPair keys, String[] hosts)
      throws IOException, OperatorCreationException {
    GeneralName[] names =
        Stream.concat(Stream.of(Credentials.TLS_NAME), Stream.of(hosts))
            .distinct()
            .map(host -> new GeneralName(GeneralName.dNSName, host))
            .toArray(GeneralName[]::new);
    X500Name name = new X500Name("CN=" + Credentials.TLS_NAME);
    BigInteger serial = new BigInteger(127, new SecureRandom()).add(BigInteger.ONE);
    return new JcaX509v3CertificateBuilder(
            name, serial, Date.from(FROM), Date.from(UNTIL), name, keys.getPublic())
        .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
        .addExtension(
            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
        .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
        .getEncoded();
  }

  private static void writePem(Path file, String type, byte[] content) throws IOException {
    StringWriter text = new StringWriter();
    try (PemWriter pem = new PemWriter(text)) {
      pem.writeObject(new PemObject(type, content));
    }
    Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
    try (PendingFile pending = new PendingFile(file)) {
      pending.out().write(text.toString().getBytes(US_ASCII));
      pending.commit();
    }
  }
}
