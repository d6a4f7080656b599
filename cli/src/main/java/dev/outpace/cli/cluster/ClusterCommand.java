package dev.outpace.cli.cluster;

import picocli.CommandLine.Command;

@Command(
    name = "cluster",
    description = "Start, resize, inspect and stop a cluster, here or on other hosts.",
    subcommands = {
      ClusterUpCommand.class,
      ClusterResizeCommand.class,
      ClusterStatusCommand.class,
      ClusterLogsCommand.class,
      ClusterDownCommand.class,
      ClusterCredentialsCommand.class,
    })
public final class ClusterCommand {}
