"""Yields as trend inflation plus cycles that die out, after Cieslak and Povala (2015)."""
