"""The `onsemi-led sim` command. It starts the simulated board as a child process, and shows what that reports.

The child's own code is in onsemi_led_sim/child/.
"""
