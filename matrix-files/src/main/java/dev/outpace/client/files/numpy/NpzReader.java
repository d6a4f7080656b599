package dev.outpace.client.files.numpy;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Scales;
import dev.outpace.client.files.input.TensorChoice;
import java.io.IOException;

/** Reads an {@code .npz} file: one of its arrays, or the sparse matrix that they form together. */
public final class NpzReader {
  private NpzReader() {}

  /** Whether a file's first bytes, as Latin-1 text, are those of a zip archive. */
  public static boolean recognizes(String head) {
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6");
  }

  public static Content open(Input input) throws IOException {
    NpzArchive archive = new NpzArchive(input);
    if (SparseNpzReader.recognizes(archive)) {
      return SparseNpzReader.open(input, archive);
    }
    String name = TensorChoice.among(input, "tensor", archive.arrays());
    Input array = archive.array(name);
    if (NpyHeader.of(array).type().isWhole()) {
      Scales.notice(input, name, archive.arrays());
    }
    return NpyReader.open(array);
  }
}
