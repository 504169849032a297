"""The files whose layout is a publisher's own."""
