"""Runs MicroPython scripts in simulated time. Start at runner.py; only what the htm16xx package exports is public."""
