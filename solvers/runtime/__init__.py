"""What every solver runs on: its budget, its threads, and a way to be stopped."""
