"""The onsemi-led command. Its modules are internal: the command line is the interface."""
