"""The outlook: bands around the pool's forecast, why it changed, and scenarios."""
