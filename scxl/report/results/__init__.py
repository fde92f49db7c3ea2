"""What each result says."""
