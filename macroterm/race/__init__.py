"""The race: every model is refitted at each origin, on what was known then."""
