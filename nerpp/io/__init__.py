"""Where input enters and output leaves."""
