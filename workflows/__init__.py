"""Configuration, builders, decks, the runner, the rules and the command line."""
