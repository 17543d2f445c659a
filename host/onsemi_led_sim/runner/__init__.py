"""The board's side of `onsemi-led sim`: a child process that boots the firmware on a bench."""
