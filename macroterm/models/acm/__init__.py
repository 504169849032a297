"""The term premium of Adrian, Crump and Moench (2013), by three linear regressions."""
