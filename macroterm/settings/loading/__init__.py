"""Reading a config from files and pairs, wording its faults, and writing out its keys."""
