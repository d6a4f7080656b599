package dev.outpace.runtime.store;

import dev.outpace.runtime.IoErrors;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.slf4j.LoggerFactory;

/**
 * A file that appears whole or not at all, readable by its owner only. Closing it without {@link
 * #commit} leaves whatever was there before.
 */
public final class PendingFile implements Closeable {
  private static final String SUFFIX = ".partial";

  private final Path target;
  private final Path folder;
  private final Path temporary;
  private final FileChannel channel;
  private final OutputStream out;

  /**
   * The target's folder must exist. Making it here would put a file where a cluster's folder was
   * before it was moved, and there nobody would find it.
   */
  public PendingFile(Path target) throws IOException {
    this.target = target;
    this.folder = Objects.requireNonNullElse(target.getParent(), Path.of("."));
    this.temporary = Files.createTempFile(folder, ".", SUFFIX);
    this.channel = FileChannel.open(temporary, StandardOpenOption.WRITE);
    this.out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  /** Removes what a killed process left half written. */
  public static void sweep(Path folder) throws IOException {
    try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(folder, ".*" + SUFFIX)) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    }
  }

  /** A file that has no name, and so is gone when it is closed or its process ends. */
  public static FileChannel nameless(Path folder) throws IOException {
    Path file = Files.createTempFile(folder, ".", SUFFIX);
    try {
      return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** Makes a rename or removal in this folder survive a power cut. */
  public static void syncFolder(Path folder) throws IOException {
    try (FileChannel directory = FileChannel.open(folder, StandardOpenOption.READ)) {
      directory.force(true);
    }
  }

  public Path folder() {
    return folder;
  }

  public Path target() {
    return target;
  }

  /** Where the content is until it is committed. */
  public Path path() {
    return temporary;
  }

  public OutputStream out() {
    return out;
  }

  /** Forces the content to disk, still under its temporary name. */
  public void sync() throws IOException {
    out.flush();
    channel.force(true);
  }

  public void commit() throws IOException {
    sync();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    syncFolder(folder);
  }

  /** For content that can be made again, and whose reader notices what a power cut leaves. */
  public void commitUnsynced() throws IOException {
    out.flush();
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** As {@link #close}, where nobody could act on a failure. A later sweep removes the rest. */
  public void discard() {
    try {
      close();
    } catch (IOException e) {
      LoggerFactory.getLogger(PendingFile.class)
          .warn("Could not remove {}: {}", temporary, IoErrors.describe(e));
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(temporary);
  }
}
