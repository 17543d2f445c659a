"""The onsemi-led command and the pytest plugin. The modules are internal: the command and fixture are the interface."""
