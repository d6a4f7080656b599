package dev.outpace.client.files;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The fuzzer's check on seeded mutations, so that every build runs a little of it. */
class MutationTest {
  private static final String MARKS = ",,;\t  \"\"\n\n#.-019ea";

  @Test
  void damagedFilesAreReadInFullOrRefused() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    for (byte[] seed : FuzzSeeds.all()) {
      for (int round = 0; round < 5; round++) {
        byte[] content = seed.clone();
        for (int edits = random.nextInt(1, 5); edits > 0; edits--) {
          int mark = MARKS.charAt(random.nextInt(MARKS.length()));
          content[random.nextInt(content.length)] =
              (byte) (round % 5 == 0 ? random.nextInt(256) : mark);
        }
        try {
          FuzzTarget.fuzzerTestOneInput(content);
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError("for the bytes " + Arrays.toString(content), e);
        }
      }
    }
  }
}
