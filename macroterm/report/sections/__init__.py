"""What the two pages say: results as sentences, tables and charts. Nothing here draws."""
