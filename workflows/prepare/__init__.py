"""A run's inputs: its starting state and its deck."""
