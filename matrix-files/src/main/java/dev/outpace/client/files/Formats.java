package dev.outpace.client.files;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Scratch;
import dev.outpace.client.files.matrixmarket.MatrixMarketReader;
import dev.outpace.client.files.numpy.NpyReader;
import dev.outpace.client.files.numpy.NpzReader;
import dev.outpace.client.files.safetensors.SafetensorsReader;
import dev.outpace.client.files.table.TableReader;
import dev.outpace.client.files.text.Text;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Tells a file's format from its first bytes, and from its name when those are damaged. */
final class Formats {
  private static final String AS_NPY = "; save the matrix as .npy or CSV";

  /** Files that people have but that are not read, by how they start. */
  private static final Map<Pattern, String> FOREIGN =
      Map.of(
          Pattern.compile("\\x80[\\x02-\\x05]"),
              "is a Python pickle, which is never loaded" + AS_NPY,
          Pattern.compile("\\x89HDF"), "is an HDF5 file" + AS_NPY,
          Pattern.compile("MATLAB \\d\\.\\d MAT-file"),
              "is a MATLAB file; export the matrix with writematrix",
          Pattern.compile("PAR1\\x15"), "is a Parquet file" + AS_NPY,
          Pattern.compile("\\xd0\\xcf\\x11\\xe0"), "is an Office document; save the sheet as CSV",
          Pattern.compile("BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|\\x1f\\x8b"),
              "is compressed in a way that is not read; unpack it first",
          Pattern.compile("version https://git-lfs"),
              "is a Git LFS pointer, not the data; run git lfs pull");

  private Formats() {}

  static MatrixFile open(Input packed) throws IOException {
    return new MatrixFile(read(unpack(packed)));
  }

  private static Content read(Input input) throws IOException {
    String head = head(input);
    String name = input.name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (head.isEmpty()) {
      throw input.refuse("is empty; give a file with at least one number");
    }
    if (NpyReader.recognizes(head)) {
      return NpyReader.open(input);
    }
    if (SafetensorsReader.recognizes(head)) {
      return SafetensorsReader.open(input);
    }
    if (NpzReader.recognizes(head)) {
      return NpzReader.open(input);
    }
    FOREIGN.forEach(
        (start, complaint) -> {
          if (start.matcher(head).lookingAt()) {
            throw input.refuse("%s", complaint);
          }
        });
    if (name.endsWith(".npy") || name.endsWith(".npz")) {
      return NpyReader.open(input);
    }
    if (name.endsWith(".safetensors")) {
      return SafetensorsReader.open(input);
    }
    Text text = Text.of(input);
    return name.endsWith(".mtx") || MatrixMarketReader.recognizes(text)
        ? MatrixMarketReader.open(input, text)
        : TableReader.open(input, text);
  }

  /** Takes off one layer of gzip, if there is one. */
  static Input unpack(Input input) throws IOException {
    if (!head(input).startsWith("\u001f\u008b\b")) {
      return input;
    }
    try (InputStream packed = new BufferedInputStream(input.bytes.open(), 1 << 16);
        InputStream in = new GZIPInputStream(packed, 1 << 16)) {
      return new Input(input.name, Scratch.copyOf(input.name, in), input.options);
    } catch (ZipException | EOFException e) {
      throw input.refuse("is a truncated or damaged gzip file; copy or save it again");
    }
  }

  private static String head(Input input) throws IOException {
    return new String(input.bytes.head(32), StandardCharsets.ISO_8859_1);
  }
}
