package dev.outpace.client.files;

import dev.outpace.client.files.alist.AlistReader;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Gzip;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.matlab.Mat4Reader;
import dev.outpace.client.files.matlab.Mat5Index;
import dev.outpace.client.files.matrixmarket.MatrixMarketReader;
import dev.outpace.client.files.numpy.NpyReader;
import dev.outpace.client.files.numpy.NpzReader;
import dev.outpace.client.files.octave.OctaveReader;
import dev.outpace.client.files.safetensors.SafetensorsReader;
import dev.outpace.client.files.table.DelayTrace;
import dev.outpace.client.files.table.TableReader;
import dev.outpace.client.files.table.TraceReader;
import dev.outpace.client.files.text.Text;
import dev.outpace.client.files.wordvectors.WordVectorReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes, and from its name when those are damaged. */
final class Formats {
  private static final String AS_NPY = "; save the matrix as .npy or CSV";

  /** Files that people have but that are not read, by how they start. */
  private static final Map<Pattern, String> FOREIGN =
      Map.of(
          Pattern.compile("\\x80[\\x02-\\x05]"),
          "is a Python pickle, which is never loaded" + AS_NPY,
          Pattern.compile("\\x89HDF"),
          "is an HDF5 file" + AS_NPY,
          Pattern.compile("MATLAB 7\\.\\d MAT-file"),
          "is a MATLAB file of version 7.3, which is not read; save it with the option -v7",
          Pattern.compile("Octave-1-[LB]"),
          "is in Octave's binary format, which is not read; save it with the option -v7",
          Pattern.compile("(?s)\\d++ \\d++\\n[^ \\n]++ .*?[\\x00-\\x08\\x0e-\\x19]"),
          "is in word2vec's binary format, which is not read; save the vectors as text",
          Pattern.compile("(?i).*+\\R[ \\d]++\\R[rcpiq][suhzr][ae] ++\\d"),
          "is a Harwell-Boeing or Rutherford-Boeing file, which is not read; convert it to Matrix Market, for example with SciPy's hb_read and mmwrite",
          Pattern.compile("PAR1\\x15"),
          "is a Parquet file" + AS_NPY,
          Pattern.compile("\\xd0\\xcf\\x11\\xe0"),
          "is an Office document; save the sheet as CSV",
          Pattern.compile("BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|\\x1f\\x8b"),
          "is compressed in a way that is not read; unpack it first",
          Pattern.compile("version https://git-lfs"),
          "is a Git LFS pointer, not the data; run git lfs pull");

  private Formats() {}

  static MatrixFile open(Input packed) throws IOException {
    if (packed.options.trace()) {
      return new MatrixFile(readTrace(packed).asContent(packed));
    }
    Input input = unpack(packed);
    Optional<Content> binary = readBinary(input);
    if (binary.isPresent()) {
      return new MatrixFile(binary.get());
    }
    Text text = Text.of(input);
    Optional<Content> declared = readDeclared(input, text);
    if (declared.isPresent()) {
      return new MatrixFile(declared.get());
    }
    Optional<WordVectorReader> vectors = WordVectorReader.of(input, text);
    return new MatrixFile(
        vectors.isPresent() ? vectors.get().open() : TableReader.open(input, text));
  }

  static DelayTrace readTrace(Input packed) throws IOException {
    Input input = unpack(packed);
    Optional<Content> binary = readBinary(input);
    if (binary.isPresent()) {
      return TraceReader.read(binary.get());
    }
    Text text = Text.of(input);
    Optional<Content> declared = readDeclared(input, text);
    return declared.isPresent() ? TraceReader.read(declared.get()) : TraceReader.read(input, text);
  }

  private static String name(Input input) {
    return input.name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
  }

  /** Empty if the file is text. */
  private static Optional<Content> readBinary(Input input) throws IOException {
    String head = head(input);
    String name = name(input);
    if (head.isEmpty()) {
      throw input.refuse("is empty; give a file with at least one number");
    }
    if (NpyReader.recognizes(head)) {
      return Optional.of(NpyReader.open(input));
    }
    if (SafetensorsReader.recognizes(head)) {
      return Optional.of(SafetensorsReader.open(input));
    }
    if (NpzReader.recognizes(head)) {
      return Optional.of(NpzReader.open(input));
    }
    if (Mat5Index.recognizes(head)) {
      return Optional.of(Mat5Index.open(input));
    }
    if (Mat4Reader.recognizes(head)) {
      return Optional.of(Mat4Reader.open(input));
    }
    FOREIGN.forEach(
        (start, complaint) -> {
          if (start.matcher(head).lookingAt()) {
            throw input.refuse("%s", complaint);
          }
        });
    if (name.endsWith(".npy") || name.endsWith(".npz")) {
      return Optional.of(NpyReader.open(input));
    }
    if (name.endsWith(".safetensors")) {
      return Optional.of(SafetensorsReader.open(input));
    }
    return Optional.empty();
  }

  /** Text in a format of its own; empty if it is a plain table. */
  private static Optional<Content> readDeclared(Input input, Text text) throws IOException {
    String name = name(input);
    if (name.endsWith(".mtx") || MatrixMarketReader.recognizes(text)) {
      return Optional.of(MatrixMarketReader.open(input, text));
    }
    if (OctaveReader.recognizes(text)) {
      return Optional.of(OctaveReader.open(input, text));
    }
    if (name.endsWith(".alist") || AlistReader.recognizes(text)) {
      return Optional.of(AlistReader.open(input, text));
    }
    return Optional.empty();
  }

  /** Takes off one layer of gzip, if there is one. */
  static Input unpack(Input input) throws IOException {
    return Gzip.recognizes(head(input)) ? Gzip.unpack(input) : input;
  }

  private static String head(Input input) throws IOException {
    return new String(input.bytes.head(256), StandardCharsets.ISO_8859_1);
  }
}
