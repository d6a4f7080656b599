package dev.outpace.client.files.numpy;

import dev.outpace.client.files.input.Bytes;
import dev.outpace.client.files.input.FileBytes;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Scratch;
import dev.outpace.coding.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip archive of {@code .npy} files. */
final class NpzArchive {
  private static final String SUFFIX = ".npy";

  /** Deflate cannot shrink anything further. */
  private static final int BEST_RATIO = 1032;

  private final Input input;
  private final FileBytes file;
  private final Map<String, ZipEntry> entries = new LinkedHashMap<>();

  NpzArchive(Input input) throws IOException {
    if (!(input.bytes instanceof FileBytes plain)) {
      throw input.refuse("is a zip archive in a pipe or in gzip; save it as a plain file first");
    }
    this.input = input;
    this.file = plain;
    try (ZipFile zip = new ZipFile(file.path.toFile())) {
      zip.stream().forEach(entry -> entries.put(entry.getName(), entry));
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw damaged(input);
    }
    refuseOtherArchives(input, entries.keySet());
  }

  /** The names of its arrays. */
  List<String> arrays() {
    return entries.keySet().stream()
        .filter(name -> name.endsWith(SUFFIX))
        .map(name -> name.substring(0, name.length() - SUFFIX.length()))
        .toList();
  }

  /** One of {@link #arrays}, as if it were a file. */
  Input array(String name) {
    ZipEntry entry = Objects.requireNonNull(entries.get(name + SUFFIX));
    if (entry.getCompressedSize() > file.size()
        || entry.getSize() / BEST_RATIO > entry.getCompressedSize()) {
      throw damaged(input);
    }
    return input.member("tensor", name, new Member(input, file, entry));
  }

  private static void refuseOtherArchives(Input archive, Set<String> names) {
    if (names.stream().anyMatch(name -> name.endsWith("data.pkl"))) {
      throw archive.refuse(
          "is a pickled PyTorch file, which is never loaded; save it as safetensors or .npy");
    }
    if (names.contains("[Content_Types].xml") || names.contains("content.xml")) {
      throw archive.refuse("is an Office document; save the sheet as CSV");
    }
    if (!names.isEmpty() && names.stream().noneMatch(name -> name.endsWith(SUFFIX))) {
      throw archive.refuse("is a zip archive without NumPy arrays; unpack it first");
    }
  }

  private static BadInputException damaged(Input archive) {
    return archive.refuse("is a truncated or damaged zip archive; copy or save it again");
  }

  private record Member(Input archive, FileBytes file, ZipEntry entry) implements Bytes {
    @Override
    public long size() {
      return entry.getSize();
    }

    @Override
    public InputStream open() throws IOException {
      file.requireUnchanged();
      return new MemberStream(this, new ZipFile(file.path.toFile()));
    }

    @Override
    public Bytes seekable() throws IOException {
      try (InputStream in = open()) {
        return Scratch.copyOf(archive.name, in);
      }
    }
  }

  /** Checks the length and the checksum, which {@link ZipFile} does not. */
  private static final class MemberStream extends InputStream {
    private final Member member;
    private final ZipFile zip;
    private final CRC32 checksum = new CRC32();
    private @Nullable InputStream in;
    private long left;

    MemberStream(Member member, ZipFile zip) {
      this.member = member;
      this.zip = zip;
      this.left = member.size();
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (length == 0 || left == 0) {
        return length == 0 ? 0 : -1;
      }
      int count;
      try {
        in = in != null ? in : zip.getInputStream(member.entry());
        count = in == null ? -1 : in.read(into, offset, (int) Math.min(length, left));
      } catch (ZipException | EOFException e) {
        throw damaged(member.archive());
      }
      if (count <= 0) {
        throw damaged(member.archive());
      }
      checksum.update(into, offset, count);
      left -= count;
      if (left == 0 && checksum.getValue() != member.entry().getCrc()) {
        throw damaged(member.archive());
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      zip.close();
    }
  }
}
