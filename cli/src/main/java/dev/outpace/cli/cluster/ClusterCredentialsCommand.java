package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.deploy.Certificates;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "credentials",
    description =
        "Make the tokens and certificate for nodes that another engine starts. Existing ones stay.")
final class ClusterCredentialsCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FOLDER", description = "Where to put them.")
  Path folder = Path.of("");

  @Option(
      names = "--edge-copy",
      paramLabel = "FOLDER",
      description = "Also copy what edge nodes need, and nothing else, to this folder.")
  @Nullable Path edgeCopy;

  @Option(
      names = "--tls-name",
      paramLabel = "HOST",
      split = ",",
      description =
          "Also put these host names in the certificate, for an ingress that routes by name.")
  String[] tlsNames = {};

  @Override
  public Integer call() throws IOException {
    Credentials credentials = new Credentials(folder);
    Certificates.ensure(credentials, tlsNames);
    credentials.ensureTokens();
    if (edgeCopy != null) {
      Files.createDirectories(edgeCopy);
      for (Path file : new Path[] {credentials.tokenFile(Role.EDGE), credentials.certificate()}) {
        Files.copy(file, edgeCopy.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    Console.notice("The credentials are in " + folder + "; keep them out of version control.");
    return 0;
  }
}
