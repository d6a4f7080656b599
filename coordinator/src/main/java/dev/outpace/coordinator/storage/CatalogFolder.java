package dev.outpace.coordinator.storage;

import dev.outpace.v1.Revision;
import java.io.IOException;

/**
 * The single steps by which a {@link StoredCatalog} changes a coordinator's folder. Each is durable
 * when it returns, and a crash may come between any two.
 */
public interface CatalogFolder {
  void writeCatalog(Revision revision) throws IOException;

  /** Gives the file of a new version its model's name, in place of any file that has the name. */
  void commit(long version) throws IOException;

  /** Deletes the file that has this model's name, and so frees its space. */
  void delete(String name) throws IOException;

  /** Moves the file that has this model's name to where only a user can delete it. */
  void setAside(String name) throws IOException;
}
