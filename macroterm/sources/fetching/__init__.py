"""Finding a source's file on disk, or downloading it."""
