"""Getting a message to a coordinator and its answer back. It knows nothing of matrices."""
