"""Files to typed frames, and frames to frames. Private to the `rbi` command."""
