"""Term premia as sentences, tables and charts, for the briefing and the report."""
