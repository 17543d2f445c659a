"""Board files: reading and checking them."""
