"""Material constants, order parameters and their error bars."""
