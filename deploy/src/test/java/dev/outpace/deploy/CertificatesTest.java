package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.runtime.Credentials;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CertificatesTest {
  @TempDir Path dir;

  @Test
  void makesOneValidCertificateWithAPrivateKey() throws Exception {
    Credentials credentials = Credentials.in(dir);
    Certificates.ensure(credentials);
    String first = Files.readString(credentials.certificate());
    Certificates.ensure(credentials);

    assertThat(credentials.certificate()).hasContent(first);
    assertThat(Files.getPosixFilePermissions(credentials.privateKey()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    try (InputStream in = Files.newInputStream(credentials.certificate())) {
      var read = (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
      read.checkValidity();
      read.verify(read.getPublicKey());
      assertThat(read.getSubjectAlternativeNames()).containsExactly(List.of(2, "outpace"));
    }
  }

  @Test
  void neverReplacesACertificateWhoseKeyIsLost() throws Exception {
    Credentials credentials = Credentials.in(dir);
    Certificates.ensure(credentials);
    Files.delete(credentials.privateKey());

    assertThatThrownBy(() -> Certificates.ensure(credentials)).hasMessageContaining("has no key");
  }
}
