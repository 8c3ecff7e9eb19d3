"""Excess volumes and compressibilities of the default set."""
