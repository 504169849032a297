"""Exhibits as pictures, HTML, LaTeX and CSV. Nothing here knows what they show."""
