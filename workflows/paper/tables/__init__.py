"""From the tables of single runs to the table behind each figure, in the paper's units."""
