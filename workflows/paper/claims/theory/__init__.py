"""Claims on the theory. They are tested on the exact energy, so they have no uncertainty."""
