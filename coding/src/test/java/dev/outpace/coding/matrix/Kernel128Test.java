package dev.outpace.coding.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** Runs {@link KernelTest}'s products in a JVM whose vectors have 128 bits, as on ARM. */
class Kernel128Test {
  @Test
  void multipliesAt128Bits() throws IOException, InterruptedException {
    Process jvm =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:MaxVectorSize=16",
                "-XX:+UseSerialGC",
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                Kernel128Test.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(jvm.waitFor()).as(output).isZero();
    assertThat(output).contains("checked vector-128");
  }

  public static void main(String[] args) {
    KernelTest test = new KernelTest();
    test.multipliesBits(Kernel.best());
    test.multipliesResiduesLargeAndSmall(Kernel.best());
    test.multipliesSmallEntriesAmongLargeOnes(Kernel.best());
    test.staysExactAtTheLargestMagnitudes(Kernel.best());
    test.staysExactWhereIntsRunOut(Kernel.best());
    System.out.println("checked " + Kernel.best().name());
  }
}
