"""The race's scores and tests as a section of the full report."""
