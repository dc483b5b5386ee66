"""Model folders, and the 8-bit networks and matrices that they hold."""
