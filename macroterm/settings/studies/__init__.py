"""The settings of each of the five papers: its model, and the study that replicates it."""
