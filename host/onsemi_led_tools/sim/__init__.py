"""`onsemi-led sim`: the host's side of a simulated board."""
