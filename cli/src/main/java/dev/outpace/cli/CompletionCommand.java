package dev.outpace.cli;

import dev.outpace.cli.common.Console;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print the completion script for bash and zsh: source <(outpace completion)")
final class CompletionCommand implements Runnable {
  @Override
  public void run() {
    Console.result(AutoComplete.bash("outpace", Main.commandLine()));
  }
}
