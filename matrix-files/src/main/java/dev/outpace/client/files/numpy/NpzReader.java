package dev.outpace.client.files.numpy;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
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
    return SparseNpzReader.recognizes(archive)
        ? SparseNpzReader.open(input, archive)
        : NpyReader.open(archive.array(TensorChoice.among(input, "tensor", archive.arrays())));
  }
}
