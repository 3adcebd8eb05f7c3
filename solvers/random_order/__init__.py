"""What a uniformly random π is worth."""
