"""Trends and cycles in yields and inflation, whose expectations are tied to surveys."""
