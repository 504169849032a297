"""The race, the outlook and the premia as tables, charts and sentences."""
