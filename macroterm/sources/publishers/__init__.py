"""What is particular to a publisher: its codes, or a layout that needs a reader of its own."""
