"""What a user's object offers. light.py has the members of every light, and each chip has a file or a folder."""
