"""What each light was asked for, and what each chip was sent."""
