"""What the user asks for: settings, their validation, and one run's physics."""
