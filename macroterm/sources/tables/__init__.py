"""From a sheet of cells to a monthly table of yields or macro series."""
