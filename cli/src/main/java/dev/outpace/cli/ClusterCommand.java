package dev.outpace.cli;

import picocli.CommandLine.Command;

@Command(
    name = "cluster",
    description = "Start, inspect and stop a cluster, here or on other hosts.",
    subcommands = {
      ClusterUpCommand.class,
      ClusterStatusCommand.class,
      ClusterLogsCommand.class,
      ClusterDownCommand.class,
      ClusterCredentialsCommand.class,
    })
final class ClusterCommand {}
