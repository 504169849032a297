"""From publishers' and users' files to panels.

`fetching` finds a file, `cells` opens it, `tables` interprets any layout and `publishers` the
special ones. `recognise` picks the reader, and `build` makes the panel and its record.
"""
