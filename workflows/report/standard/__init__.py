"""The layout that a user's study gets, and what fills it."""
