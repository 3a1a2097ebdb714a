"""The checkable statements of the paper, and the scorecard that judges them."""
