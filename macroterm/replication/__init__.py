"""The papers' published figures and claims, and whether ours agree with them."""
