"""From a file's bytes to sheets of cells, and from cells to dates and numbers."""
