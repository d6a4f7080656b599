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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  void hasFurtherNamesButGainsNoneLater() throws Exception {
    Credentials credentials = Credentials.in(dir);
    Certificates.ensure(credentials, "Head.example.org", "*.apps.example.org");
    Certificates.ensure(credentials, "outpace", "head.example.ORG", "w.apps.example.org");

    for (String other : List.of("example.org", "apps.example.org", "a.w.apps.example.org")) {
      assertThatThrownBy(() -> Certificates.ensure(credentials, other))
          .hasMessageContaining("lacks the name " + other);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a:443", "10.0.0.1", "::1", "a..b", "-a.b", "a_b", "*.org", "é.org"})
  void refusesWhatIsNoHostName(String name) {
    assertThatThrownBy(() -> Certificates.ensure(Credentials.in(dir), name))
        .hasMessageContaining("is not a host name");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void neverReplacesACertificateWhoseKeyIsLost() throws Exception {
    Credentials credentials = Credentials.in(dir);
    Certificates.ensure(credentials);
    Files.delete(credentials.privateKey());

    assertThatThrownBy(() -> Certificates.ensure(credentials)).hasMessageContaining("has no key");
  }
}
